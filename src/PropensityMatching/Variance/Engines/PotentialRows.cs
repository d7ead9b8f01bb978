using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Step 0 of double resampling: what each row would bring to the estimate if it were in either arm.</summary>
internal sealed class PotentialRows
{
    private const int LargestBlock = 10_000;

    public PotentialRows(SampleWeights sample, ScoreFit propensity, int strata)
    {
        Cohort cohort = sample.Cohort;
        int[] stratumOfRow = Arrays.Zeroed<int>(cohort.Count);
        ScoreStrata.Cut(propensity.Means, cohort.Weights, strata, stratumOfRow);
        double[][] coordinates = Coordinates(propensity);
        int[]? blocks = Blocks(cohort);
        var random = new RandomStream(sample.Settings.Seed, RandomStream.Imputation);
        for (int arm = 0; arm < 2; arm++)
        {
            Matches nearest = SpatialNeighbors.Match(
                coordinates,
                cohort.IsTreated,
                blocks,
                arm == Cohort.Control,
                1,
                double.PositiveInfinity,
                sample.Execution);
            Impute(sample, arm, nearest, RowsByStratum(cohort, arm, stratumOfRow, strata), stratumOfRow, ref random);
        }
    }

    /// <summary>For each arm, the row whose residual each row takes: itself, or its match on all covariates.</summary>
    public int[][] StandIns { get; } = new int[2][];

    /// <summary>
    /// For each arm, each row's adjusted weight: its own, or that of a random row of its score stratum.
    /// </summary>
    public double[][] Weights { get; } = new double[2][];

    public double[][] TargetWeights { get; } = new double[2][];

    // Matching on all covariates keeps their covariance with the residuals, by which an estimated score gains.
    private static double[][] Coordinates(ScoreFit propensity) =>
        propensity.Design?.Matrix.BalanceColumns is { Count: > 0 } columns
            ? [.. columns.Select(column => Standardization.Apply(column.Values))]
            : [propensity.Means];

    // A search in many dimensions is nearly quadratic, so a large cohort is dealt into like blocks, each with both
    // arms.
    private static int[]? Blocks(Cohort cohort)
    {
        int count = Math.Min((cohort.Count + LargestBlock - 1) / LargestBlock, cohort.ArmCounts.Min());
        int[] dealt = new int[2];
        return count == 1 ? null : Array.ConvertAll(cohort.IsTreated, treated => dealt[treated ? 1 : 0]++ % count);
    }

    // A stratum without the arm borrows the rows of the nearest one that has it.
    private static List<int>[] RowsByStratum(Cohort cohort, int arm, int[] stratumOfRow, int strata)
    {
        List<int>[] rows = [.. Enumerable.Range(0, strata).Select(_ => new List<int>())];
        for (int row = 0; row < stratumOfRow.Length; row++)
        {
            if (cohort.ArmOf(row) == arm)
            {
                rows[stratumOfRow[row]].Add(row);
            }
        }

        int[] occupied = [.. Enumerable.Range(0, strata).Where(stratum => rows[stratum].Count > 0)];
        return
        [
            .. rows.Select(
                (own, stratum) => own.Count > 0 ? own : rows[occupied.MinBy(other => Math.Abs(other - stratum))]),
        ];
    }

    [MethodImpl(Lanes.Hot)]
    private void Impute(
        SampleWeights sample,
        int arm,
        Matches nearest,
        List<int>[] peers,
        int[] stratumOfRow,
        ref RandomStream random)
    {
        int count = stratumOfRow.Length;
        StandIns[arm] = new int[count];
        Weights[arm] = new double[count];
        TargetWeights[arm] = new double[count];
        for (int row = 0; row < count; row++)
        {
            bool own = sample.Cohort.ArmOf(row) == arm;
            List<int> candidates = peers[stratumOfRow[row]];
            int peer = own ? row : candidates[random.NextIndex(candidates.Count)];
            StandIns[arm][row] = own ? row : nearest.DrawDonor(row, ref random);
            Weights[arm][row] = sample.Weights[peer];
            TargetWeights[arm][row] = sample.TargetWeights[peer];
        }
    }
}
