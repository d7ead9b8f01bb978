namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.Stratification"/>.</summary>
public sealed class StratificationAdjustment : Adjustment
{
    private readonly int _strata;

    internal StratificationAdjustment(int strata)
        : base(AdjustmentKind.Stratification, ModelNeed.One, ModelNeed.None) =>
        _strata = Require.Between(strata, 2, 10_000);

    internal override Weigher CreateWeigher(WeightedSample sample) => new StratumWeigher(sample, _strata);

    private protected override IEnumerable<string?> Describe() => [$"{_strata} strata of the propensity score"];
}
