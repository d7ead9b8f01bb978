namespace PropensityMatching;

/// <summary>
/// Matching on one score. Each arm is sorted once, within strata, and every method then works on that order. A caliper
/// is the largest distance allowed, inclusive, and +∞ for none. Safe to share between threads.
/// </summary>
internal sealed class ScoreLine
{
    private readonly SortedArm _treated;
    private readonly SortedArm _controls;
    private readonly TieRule _ties;
    private readonly CancellationToken _cancellation;

    /// <param name="scores">Each unit's finite score.</param>
    /// <param name="treated">Each unit's arm.</param>
    /// <param name="strata">Dense codes from 0 that matched units must share, or null for none.</param>
    /// <param name="execution">The threads for the sort, and the cancellation for every method.</param>
    public ScoreLine(double[] scores, bool[] treated, int[]? strata, Execution execution)
    {
        var arms = new SortedArm[2];
        execution.ForRows(scores.Length)
            .For(2, (arm, _) => arms[arm] = new SortedArm(scores, new Arm(treated, arm == 1, strata)));
        (_controls, _treated) = (arms[0], arms[1]);
        _ties = new TieRule(Math.Max(_treated.LargestMagnitude, _controls.LargestMagnitude));
        _cancellation = execution.Cancellation;
    }

    /// <summary>
    /// The <paramref name="count"/> nearest donors with replacement, and all that tie with the last of them, less
    /// those beyond the caliper. A stratum with too few donors gives all it has.
    /// </summary>
    public Matches Neighbors(bool treatedReceive, int count, double caliper)
    {
        (SortedArm recipients, SortedArm donors) = Begin(treatedReceive, count, caliper);
        return LineNeighbors.Match(recipients, donors, count, caliper, _ties);
    }

    /// <summary>
    /// Up to <paramref name="ratio"/> donors for each recipient without replacement: the most pairs, and among those
    /// the least total distance.
    /// </summary>
    public Matches OptimalPairs(bool treatedReceive, int ratio, double caliper, int seed)
    {
        (SortedArm recipients, SortedArm donors) = Begin(treatedReceive, ratio, caliper);
        return OptimalPairing.Match(recipients, donors, ratio, caliper, seed, _cancellation);
    }

    /// <summary>
    /// In each of <paramref name="ratio"/> rounds, every recipient in turn takes the nearest donor that is still free.
    /// </summary>
    public Matches GreedyPairs(bool treatedReceive, int ratio, double caliper, GreedyOrder order, int seed)
    {
        (SortedArm recipients, SortedArm donors) = Begin(treatedReceive, ratio, caliper);
        var free = new FreeDonors(donors, caliper, _ties);
        return GreedyPairing.Match(recipients, free, ratio, order, seed, _cancellation);
    }

    /// <summary>
    /// For every unit, a nearest other unit of its own arm and stratum, or −1 if it is alone. Units with equal scores
    /// form a cycle, in a fixed pseudo-random order.
    /// </summary>
    public int[] NearestInOwnArm()
    {
        int[] nearest = Arrays.Uninitialized<int>(_treated.Units.Length + _controls.Units.Length);
        var random = new RandomStream(seed: 0, RandomStream.PairTies);
        LineNeighbors.FindWithinArm(_treated, nearest, ref random);
        LineNeighbors.FindWithinArm(_controls, nearest, ref random);
        return nearest;
    }

    private (SortedArm Recipients, SortedArm Donors) Begin(bool treatedReceive, int count, double caliper)
    {
        MatchRules.Check(count, caliper);
        _cancellation.ThrowIfCancellationRequested();
        return treatedReceive ? (_treated, _controls) : (_controls, _treated);
    }
}
