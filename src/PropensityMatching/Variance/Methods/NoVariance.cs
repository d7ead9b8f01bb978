namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.None"/>.</summary>
internal sealed class NoVariance() : VarianceMethod(nameof(None))
{
    internal override bool RunsOverOwnUnits => true;

    internal override bool GivesIntervals => false;

    internal override Suitability Judge(Combination combination) => Suitability.OnRequest;

    internal override Uncertainty Estimate(VarianceJob job) => _ => new Spread(double.NaN);

    private protected override IEnumerable<string?> Describe() => ["none"];
}
