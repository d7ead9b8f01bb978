namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.PrognosticScore"/>.</summary>
public sealed class PrognosticScoreAdjustment : ReplacementMatching<PrognosticScoreAdjustment>
{
    internal PrognosticScoreAdjustment(int matches)
        : base(AdjustmentKind.PrognosticScore, ModelNeed.None, ModelNeed.AtLeastOne, matches) { }

    private protected override double[][] Variables(WeightedSample sample, int arm) =>
        Array.ConvertAll(sample.Prognostic[arm], fit => fit.Scores);

    private protected override IEnumerable<string?> Describe() =>
        [DescribeMatching("on the prognostic scores"), DescribeExact()];
}
