namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.Robust"/>.</summary>
internal sealed class RobustVariance() : VarianceMethod(nameof(Robust))
{
    private static readonly Suitability IgnoresMatching = Suitability.Weak(
        "ignores the matching and any estimated score, which misstates the variance, usually upwards");

    internal override bool RunsOverOwnUnits => true;

    internal override Suitability? Judge(Combination combination) =>
        combination.Adjustment switch
        {
            _ when !combination.Effect.HasInfluence => null,
            { EstimatesWeights: false } =>
                Suitability.Preferred(
                    Preference.Formula,
                    when: combination is { IsCohort: true, IsSmooth: true, Adjustment.Adjusts: false }),
            { MakesMatchedSets: true } => combination.IsCohort ? Suitability.OnRequest : IgnoresMatching,
            { ReusesDonors: true } => IgnoresMatching,
            { IsSmooth: true, CanFixWeights: true } => Suitability.TakesScoreAsKnown,
            _ => null,
        };

    internal override string ReferenceFor(Combination combination) => Citations.White;

    internal override Uncertainty Estimate(VarianceJob job) =>
        job.OwnUnits?.Linearize(job, Allowance.FixedWeights) ?? Sandwich.Robust(job.Measure);

    private protected override IEnumerable<string?> Describe() => ["robust, with the weights taken as fixed"];
}
