namespace PropensityMatching;

/// <summary>
/// Matching on one score. Each arm is sorted once, within strata, and every method then works on that order. A caliper
/// is the largest distance allowed, inclusive, and +∞ for none. Safe to share between threads.
/// </summary>
internal sealed class ScoreLine
{
    private readonly double[] _scores;
    private readonly bool[] _isTreated;
    private readonly int[]? _strata;
    private readonly SortedArm _treated;
    private readonly SortedArm _controls;
    private readonly TieRule _ties;
    private readonly UnitOrder? _order;
    private readonly Execution _execution;

    /// <param name="scores">Each unit's finite score.</param>
    /// <param name="treated">Each unit's arm.</param>
    /// <param name="strata">Dense codes from 0 that matched units must share, or null for none.</param>
    /// <param name="execution">The threads for the sort, and the cancellation for every method.</param>
    /// <param name="order">Where seeded choices start. Matching with replacement makes none, and needs none.</param>
    public ScoreLine(double[] scores, bool[] treated, int[]? strata, Execution execution, UnitOrder? order = null)
    {
        _scores = scores;
        _isTreated = treated;
        _order = order;
        _execution = execution;

        // The strata draw one after another, so their order is part of every seeded choice.
        _strata = strata is null || order is null ? strata : order.Renumber(strata);
        var arms = new SortedArm[2];
        execution.ForRows(scores.Length)
            .For(2, (arm, _) => arms[arm] = new SortedArm(scores, new Arm(treated, arm == 1, _strata)));
        _controls = arms[0];
        _treated = arms[1];
        _ties = new TieRule(
            Math.Max(_treated.LargestMagnitude, _controls.LargestMagnitude),
            _treated.DistinctCount + _controls.DistinctCount);
    }

    /// <summary>Further limits on which units may be matched. They take every method off its linear path.</summary>
    public CovariateCaliper[] CovariateCalipers { get; init; } = [];

    /// <summary>For pairs, the columns in which distance is measured in place of the score; null for none.</summary>
    public double[][]? Coordinates { get; set; }

    /// <summary>For pairs, the most donors of each unit, where that varies; null if the ratio holds for all.</summary>
    public int[]? Quotas { get; set; }

    /// <summary>
    /// The <paramref name="count"/> nearest donors with replacement, and all that tie with the last of them, less
    /// those beyond the caliper. A stratum with too few donors gives all it has.
    /// </summary>
    public Matches Neighbors(bool treatedReceive, int count, double caliper)
    {
        Check(count, caliper);
        return CovariateCalipers.Length > 0
            ? SpatialNeighbors.Match(AsSpace(), treatedReceive, count, caliper, _execution)
            : LineNeighbors.Match(
                ArmOf(treatedReceive), ArmOf(!treatedReceive), count, _ties.Widen(caliper), _ties, _execution);
    }

    /// <summary>
    /// Up to <paramref name="ratio"/> donors for each recipient without replacement: the most pairs, and among those
    /// the least total distance.
    /// </summary>
    public Matches OptimalPairs(bool treatedReceive, int ratio, double caliper, int seed)
    {
        PairingProblem problem = Pose(treatedReceive, ratio, caliper, seed);
        return CovariateCalipers.Length > 0 || Coordinates is not null
            ? RestrictedAssignment.Match(problem, CovariateCalipers, Coordinates)
            : OptimalPairing.Match(problem);
    }

    /// <summary>
    /// In each of <paramref name="ratio"/> rounds, every recipient in turn takes the nearest donor that is still free.
    /// </summary>
    public Matches GreedyPairs(bool treatedReceive, int ratio, double caliper, GreedyOrder order, int seed)
    {
        PairingProblem problem = Pose(treatedReceive, ratio, caliper, seed);
        IFreeDonors free =
            Coordinates is not null
                ? new FreeDonorsInSpace(problem, InCoordinates(problem), treatedReceive, double.PositiveInfinity)
            : CovariateCalipers.Length > 0 ? new FreeDonorsInSpace(problem, AsSpace(), treatedReceive, problem.Caliper)
            : new FreeDonorsOnLine(problem);
        return GreedyPairing.Match(problem, free, order, new RandomStream(seed, RandomStream.PairOrder));
    }

    /// <summary>
    /// Sets of one unit of either arm and any number of the other, with the least total distance, for every unit that
    /// has a partner within the caliper. It takes no calipers on covariates.
    /// </summary>
    public RowGroups FullSets(double caliper, int seed) =>
        LineCover.Match(Pose(treatedReceive: true, ratio: 1, caliper, seed));

    /// <summary>
    /// For every unit, a nearest other unit of its own arm and stratum, or −1 if it is alone. Units with equal scores
    /// form a cycle, in a fixed pseudo-random order.
    /// </summary>
    public int[] NearestInOwnArm()
    {
        int[] nearest = Arrays.Uninitialized<int>(_scores.Length);
        var random = new RandomStream(seed: 0, RandomStream.PairTies);
        OwnArmNeighbors.Find(_treated.ShuffleTies(_ties, _order, ref random), _ties, nearest);
        OwnArmNeighbors.Find(_controls.ShuffleTies(_ties, _order, ref random), _ties, nearest);
        return nearest;
    }

    private SortedArm ArmOf(bool treated) => treated ? _treated : _controls;

    private MatchingSpace AsSpace() => new([_scores], _isTreated, _strata, CovariateCalipers);

    // The score only rules matches out there, and without a caliper it has one that none exceeds.
    private MatchingSpace InCoordinates(PairingProblem problem)
    {
        double widest = 1 + _treated.LargestMagnitude + _controls.LargestMagnitude;
        var onScore = new CovariateCaliper(_scores, Math.Clamp(problem.Caliper, 1e-20, widest));
        return new(Coordinates!, _isTreated, _strata, [onScore, .. CovariateCalipers]);
    }

    private void Check(int count, double caliper)
    {
        MatchRules.Check(count, caliper);
        _execution.Cancellation.ThrowIfCancellationRequested();
    }

    private PairingProblem Pose(bool treatedReceive, int ratio, double caliper, int seed)
    {
        Check(ratio, caliper);
        var draws = new RandomStream(seed, RandomStream.PairTies);
        SortedArm recipients = ArmOf(treatedReceive).ShuffleTies(_ties, _order, ref draws);
        SortedArm donors = ArmOf(!treatedReceive).ShuffleTies(_ties, _order, ref draws);
        return new PairingProblem
        {
            Recipients = recipients,
            Donors = donors,
            Ratio = ratio,
            Quotas = Quotas,
            Caliper = _ties.Widen(caliper),
            Ties = _ties,
            TieDraws = draws,
            Cancellation = _execution.Cancellation,
        };
    }
}
