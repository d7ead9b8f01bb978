namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.Stratification"/>.</summary>
public sealed class StratificationAdjustment : Adjustment
{
    private static readonly AdjustmentTraits Declared = new(nameof(Stratification))
    {
        Propensity = ModelNeed.One,
        Comparison = ArmComparison.Strata,
    };

    private readonly int _strata;

    internal StratificationAdjustment(int strata)
        : base(Declared) =>
        _strata = Require.Between(strata, 2, 10_000);

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        new ScoreStrataWeigher(sample, scores.Propensity[0], _strata, full: null);

    private protected override Options Declare(StoredSetting stored) =>
        stored.Declare(this, Traits.Name).Given("Strata", _strata);

    private protected override IEnumerable<string?> Describe() => [$"{_strata} strata of the propensity score"];
}
