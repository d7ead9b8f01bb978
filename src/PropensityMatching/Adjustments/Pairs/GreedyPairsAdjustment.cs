namespace PropensityMatching;

/// <summary>
/// See <see cref="Adjustment.GreedyPairs"/>. With a ratio, every row gets one partner before any gets two.
/// </summary>
public sealed class GreedyPairsAdjustment : PairMatching<GreedyPairsAdjustment>
{
    private GreedyOrder? _order;

    internal GreedyPairsAdjustment()
        : base(nameof(GreedyPairs))
    {
    }

    /// <summary>
    /// Sets the order in which rows choose. By default the hardest to match go first: the highest scores for the ATT,
    /// and the lowest for the ATC.
    /// </summary>
    public GreedyPairsAdjustment WithOrder(GreedyOrder order) =>
        With<GreedyPairsAdjustment>(copy => copy._order = Require.Defined(order));

    private protected override Matches Pair(ScoreLine line, bool treatedReceive, double caliper, int seed) =>
        line.GreedyPairs(
            treatedReceive,
            Ratio,
            caliper,
            _order ?? (treatedReceive ? GreedyOrder.HighestScoreFirst : GreedyOrder.LowestScoreFirst),
            seed);

    private protected override Options Declare(StoredSetting stored) =>
        DeclarePairs(stored).Choice("Order", _order, (old, order) => old.WithOrder(order));

    private protected override IEnumerable<string?> Describe() =>
        DescribePairs(
            "greedy",
            _order switch
            {
                GreedyOrder.HighestScoreFirst => "highest score first",
                GreedyOrder.LowestScoreFirst => "lowest score first",
                GreedyOrder.Random => "in random order",
                _ => "hardest to match first",
            });
}
