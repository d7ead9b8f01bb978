namespace PropensityMatching;

/// <summary>
/// See <see cref="Adjustment.EntropyBalancing"/>. The controls are reweighted for the ATT, the treated for the ATC, and
/// both for the ATE. In a survey the weights stay as near the survey's as they can, and the means are weighted.
/// </summary>
public sealed class EntropyBalancingAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(EntropyBalancing))
    {
        Reference = Citations.Hainmueller,
        ServesManyArms = true,
    };

    internal EntropyBalancingAdjustment(Formula formula)
        : base(Declared) =>
        Covariates = formula.Columns.Count > 0
            ? formula
            : throw new ArgumentException("Name at least one covariate to balance.", nameof(formula));

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        new EntropyWeigher(sample, sample.Cohort.DesignOf(Covariates!), full: null);

    private protected override IEnumerable<string?> Describe() => [$"entropy balancing on {Covariates!.Text}"];
}
