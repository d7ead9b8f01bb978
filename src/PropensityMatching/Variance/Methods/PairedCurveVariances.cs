namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.Murray"/>.</summary>
internal sealed class MurrayVariance() : VarianceMethod(nameof(Murray))
{
    internal override Suitability? Judge(Combination combination) =>
        combination is { Effect.HasPairedCurves: true, IsCohort: true, Adjustment.MakesMatchedSets: true }
            ? Suitability.OnRequest
            : null;

    internal override string ReferenceFor(Combination combination) => Citations.Murray;

    internal override Uncertainty Estimate(VarianceJob job) => PairedCurves.Murray(job);

    private protected override IEnumerable<string?> Describe() => ["Murray's paired variance"];
}

/// <summary>See <see cref="VarianceMethod.Hosmer"/>.</summary>
internal sealed class HosmerVariance() : VarianceMethod(nameof(Hosmer))
{
    internal override Suitability? Judge(Combination combination) =>
        combination is
        {
            Effect.HasPairedCurves: true,
            IsCohort: true,
            Adjustment: { MakesMatchedSets: true } or { EstimatesWeights: false, Averaging: Averaging.Normalized },
        }
            ? Suitability.OnRequest
            : null;

    internal override string ReferenceFor(Combination combination) => Citations.Hosmer;

    internal override Uncertainty Estimate(VarianceJob job) => PairedCurves.Hosmer(job);

    private protected override IEnumerable<string?> Describe() => ["Hosmer's marginal variances"];
}
