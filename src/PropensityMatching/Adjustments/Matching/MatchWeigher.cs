using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Lays out the units for matching, and returns a function from the donating arm to its matches.</summary>
internal delegate Func<int, Matches> PrepareMatching(SampleWeights sample, ScoreSet scores, MatchUnits units);

/// <summary>
/// Turns matches into weights: a matched row stands for itself, and hands as much weight to its donors.
/// </summary>
internal class MatchWeigher(SampleWeights sample, ScoreSet scores, ExactStrata? exact, PrepareMatching prepare)
    : Weigher(sample)
{
    private const int NeverAny = -1;

    private int[]? _spareDonors;

    public override MatchedRows Matches { get; } = new(sample.Cohort, exact, SharesByWeight(sample.Cohort));

    protected PrepareMatching Prepare => prepare;

    protected override bool MayHaveLostRows =>
        !Cohort.HasOtherArms && (IsShortOfMatches(Cohort.Control) || IsShortOfMatches(Cohort.Treated));

    /// <summary>Whether a seed settles ties, where otherwise they share the weight.</summary>
    protected virtual bool ChoosesAmongTies => false;

    /// <summary>Whether a donor serves one row at most.</summary>
    protected virtual bool DonorsRunOut => false;

    public override Weigher For(SampleWeights replica, ScoreSet scores) =>
        new MatchWeigher(replica, scores, Matches.Exact, prepare);

    public override void Weigh(int[]? copies)
    {
        var units = new MatchUnits(Cohort, Matches.Strata, copies, ChoosesAmongTies);
        Func<int, Matches> matchesFrom = prepare(Sample, scores, units);

        // One arm at a time: a search in space has threads of its own, and may be the first to build a design.
        for (int arm = 0; arm < 2; arm++)
        {
            Matches.ByDonorArm[arm] = !Sample.Settings.Imputes(arm) ? null
                : Cohort.HasOtherArms ? MatchTargetTo(arm, units)
                : matchesFrom(arm);
        }

        if (units.Rows is int[] rows && copies is not null)
        {
            WeighCopies(units.Pick(Sample.RowWeights), rows, copies);
        }
        else
        {
            WeighUnits(Sample.RowWeights, Sample.Weights, Sample.TargetWeights);
        }
    }

    public override RowStatus StatusOf(int row)
    {
        int arm = Cohort.ArmOf(row);
        if (!Sample.Settings.Targets(arm) || Matches.DonorCount(row) > 0)
        {
            return Sample.Weights[row] > 0 ? RowStatus.Used : RowStatus.NotNeeded;
        }

        _spareDonors ??= CountSpareDonors();
        return _spareDonors[CellOf(row, 1 - arm)] switch
        {
            NeverAny => RowStatus.StratumLacksArm,
            0 => RowStatus.DonorsExhausted,
            _ => RowStatus.OutsideCaliper,
        };
    }

    /// <summary>Writes each unit's weight and target weight, given the weight that it has of its own.</summary>
    protected virtual void WeighUnits(double[] own, double[] weights, double[] targets)
    {
        if (Matches.SharesByWeight)
        {
            HandOverWeights(own, weights, targets);
            return;
        }

        // The two directions write their weights to different arms' rows, and agree on any mark that both write.
        Sample.Execution.ForRows(own.Length).For(2, (arm, _) =>
        {
            Matches.ByDonorArm[arm]?.AddDonorWeights(weights);
            Matches.ByDonorArm[arm]?.MarkMatched(targets);
        });

        // t + K, each times the unit's own weight.
        Vectors.AddMultiple(weights, 1, targets, weights);
        Vectors.Multiply(weights, own, weights);
        Vectors.Multiply(targets, own, targets);
    }

    private static bool SharesByWeight(Cohort cohort) =>
        cohort.Settings is StudySettings { Survey.Weight: not null, Traits.HandsOverWeights: true };

    // Among three or more arms, every row of the target population that is not in the arm receives its donors.
    private Matches MatchTargetTo(int arm, MatchUnits units)
    {
        Matches all = prepare(Sample, scores, arm == Cohort.Control ? units.AgainstControls(Cohort) : units)(arm);
        return Sample.Settings.TargetArm is int target ? all.Only(units.Pick(Cohort.Arms[target])) : all;
    }

    // A donor receives the survey weights of the rows that it stands for (Yang and Kim 2020).
    private void HandOverWeights(double[] own, double[] weights, double[] targets)
    {
        foreach (Matches? direction in Matches.ByDonorArm)
        {
            direction?.AddDonorWeights(own, weights);
            direction?.MarkMatched(targets);
        }

        Vectors.Multiply(targets, own, targets);
        Vectors.AddMultiple(weights, 1, targets, weights);
    }

    // In a replicate each copy of a row is matched by itself, and the copies' weights are then added up.
    [MethodImpl(Lanes.Hot)]
    private void WeighCopies(double[] own, int[] rowOfUnit, int[] copies)
    {
        for (int unit = 0; unit < own.Length; unit++)
        {
            own[unit] /= copies[rowOfUnit[unit]];
        }

        double[] weights = Arrays.Zeroed<double>(own.Length);
        double[] targets = Arrays.Zeroed<double>(own.Length);
        WeighUnits(own, weights, targets);
        Array.Clear(Sample.Weights);
        Array.Clear(Sample.TargetWeights);
        for (int unit = 0; unit < own.Length; unit++)
        {
            Sample.Weights[rowOfUnit[unit]] += weights[unit];
            Sample.TargetWeights[rowOfUnit[unit]] += targets[unit];
        }
    }

    private bool IsShortOfMatches(int donorArm) =>
        Matches.ByDonorArm[donorArm]?.CountMatched < Cohort.ArmCounts[1 - donorArm];

    private int CellOf(int row, int arm) => (2 * (Matches.Strata?[row] ?? 0)) + arm;

    // For each stratum and arm: the rows that could still be donors.
    private int[] CountSpareDonors()
    {
        int[] spare = new int[2 * (Matches.Exact?.Count ?? 1)];
        Array.Fill(spare, NeverAny);
        for (int row = 0; row < Cohort.Count; row++)
        {
            int cell = CellOf(row, Cohort.ArmOf(row));
            bool isFree = !DonorsRunOut || Sample.Weights[row] == 0;
            spare[cell] = Math.Max(0, spare[cell]) + (isFree ? 1 : 0);
        }

        return spare;
    }
}
