namespace PropensityMatching;

/// <summary>
/// See <see cref="Adjustment.OptimalPairs"/>. With a caliper: the most pairs, then the least distance.
/// </summary>
public sealed class OptimalPairsAdjustment : PairMatching<OptimalPairsAdjustment>
{
    internal OptimalPairsAdjustment()
        : base(nameof(OptimalPairs)) => Traits = Traits with { Reference = Citations.OptimalMatching };

    private protected override Matches Pair(ScoreLine line, bool treatedReceive, double caliper, int seed) =>
        line.OptimalPairs(treatedReceive, Ratio, caliper, seed);

    private protected override IEnumerable<string?> Describe() => DescribePairs("optimal", null);
}
