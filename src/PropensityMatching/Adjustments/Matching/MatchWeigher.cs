using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Turns matches into weights: a matched row stands for itself, and hands a weight of 1 to its donors.
/// </summary>
/// <param name="sample">The sample to weigh.</param>
/// <param name="prepare">Given the units, returns a function from the donating arm to its matches.</param>
internal class MatchWeigher(WeightedSample sample, Func<MatchUnits, Func<int, Matches>> prepare) : Weigher(sample)
{
    private int[]? _spareDonors;

    public ExactStrata? Exact { get; } =
        sample.Full == sample ? ExactStrata.Of(sample.Cohort) : ((MatchWeigher)sample.Full.Weigher).Exact;

    /// <summary>The exact-matching stratum of each row, if there are any.</summary>
    public int[]? Strata => Exact?.StratumOfRow;

    /// <summary>The matches in which each arm donates; null where it does not.</summary>
    public Matches?[] ByDonorArm { get; } = new Matches?[2];

    protected override bool MayHaveLostRows =>
        Enumerable.Range(0, 2).Any(arm => ByDonorArm[arm]?.CountMatched < Cohort.ArmCounts[1 - arm]);

    protected virtual bool ReusesDonors => true;

    public int[] DonorsOf(int row) => ByDonorArm[1 - Cohort.ArmOf(row)]?.DonorsOf(row) ?? [];

    public int DonorCount(int row) => ByDonorArm[1 - Cohort.ArmOf(row)]?.DonorCount(row) ?? 0;

    [MethodImpl(Lanes.Hot)]
    public override void Weigh(int[]? copies)
    {
        var units = new MatchUnits(Cohort.IsTreated, Strata, copies);
        Match(prepare(units));
        if (units.Rows is not int[] rows || copies is null)
        {
            WeighUnits(Sample.RowWeights, Sample.Weights, Sample.TargetWeights);
            return;
        }

        double[] own = units.Pick(Sample.RowWeights),
            weights = Arrays.Zeroed<double>(rows.Length),
            targets = Arrays.Zeroed<double>(rows.Length);
        for (int unit = 0; unit < rows.Length; unit++)
        {
            own[unit] /= copies[rows[unit]];
        }

        WeighUnits(own, weights, targets);
        Array.Clear(Sample.Weights);
        Array.Clear(Sample.TargetWeights);
        for (int unit = 0; unit < rows.Length; unit++)
        {
            Sample.Weights[rows[unit]] += weights[unit];
            Sample.TargetWeights[rows[unit]] += targets[unit];
        }
    }

    public override RowStatus StatusOf(int row)
    {
        int arm = Cohort.ArmOf(row);
        if (!Sample.Settings.Targets(arm) || DonorCount(row) > 0)
        {
            return Sample.Weights[row] > 0 ? RowStatus.Used : RowStatus.NotNeeded;
        }

        return (_spareDonors ??= CountSpareDonors())[(2 * (Strata?[row] ?? 0)) + 1 - arm] switch
        {
            < 0 => RowStatus.StratumLacksArm,
            0 => RowStatus.DonorsExhausted,
            _ => RowStatus.OutsideCaliper,
        };
    }

    /// <summary>Writes each unit's weight and target weight, given the weight that it has of its own.</summary>
    [MethodImpl(Lanes.Hot)]
    protected virtual void WeighUnits(double[] own, double[] weights, double[] targets)
    {
        Sample
            .Execution.ForRows(own.Length)
            .Both(
                () => Array.ForEach(ByDonorArm, matches => matches?.AddDonorWeights(weights)),
                () => Array.ForEach(ByDonorArm, matches => matches?.MarkMatched(targets)));

        Vectors.AddMultiple(weights, 1, targets, weights);
        Vectors.Multiply(weights, own, weights);
        Vectors.Multiply(targets, own, targets);
    }

    // One arm at a time: a search in space has threads of its own, and may be the first to build a design.
    private void Match(Func<int, Matches> matchesFrom)
    {
        for (int arm = 0; arm < 2; arm++)
        {
            ByDonorArm[arm] = Sample.Settings.Imputes(arm) ? matchesFrom(arm) : null;
        }
    }

    // For each stratum and arm: the rows that could still be donors, or −1 where there never was one.
    private int[] CountSpareDonors()
    {
        int[] spare = new int[2 * (Exact?.Count ?? 1)];
        Array.Fill(spare, -1);
        for (int row = 0; row < Cohort.Count; row++)
        {
            ref int count = ref spare[(2 * (Strata?[row] ?? 0)) + Cohort.ArmOf(row)];
            count = Math.Max(0, count) + (ReusesDonors || Sample.Weights[row] == 0 ? 1 : 0);
        }

        return spare;
    }
}
