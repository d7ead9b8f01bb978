using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Rows that share a score, as when all covariates are categories. Matching then averages whole cells, so whatever a
/// cell's rows have in common cancels, however badly a polynomial in the score describes it.
/// </summary>
internal sealed class TiedCells
{
    private const int MostRowsToNumber = 1 << 16;

    private readonly SampleWeights _sample;
    private readonly int[] _cellOfRow;

    // For each arm and cell: the weight of its rows, or 0 where the cell gets no mean of its own in that arm.
    private readonly double[][] _totals;

    // For each arm and cell: the factor that gives its residuals back the variance that their mean took.
    private readonly double[][] _factors;

    private TiedCells(SampleWeights sample, MatchedRows matches, int[] cellOfRow, int count)
    {
        _sample = sample;
        _cellOfRow = cellOfRow;
        var cells = new RowGroups(cellOfRow, count);
        double[] targets = cells.Totals(sample.TargetWeights);
        double[] buffer = new double[cellOfRow.Length];
        _totals = new double[2][];
        _factors = Vectors.Zeros(2, count);
        for (int arm = 0; arm < 2; arm++)
        {
            double[] sizes = cells.Totals(sample.Cohort.Arms[arm]);
            double[] recipients = cells.Totals(Array.ConvertAll(sample.Cohort.Arms[arm], member => 1 - member));
            double[] units = ClustersIn(arm, count) ?? sizes;
            double[] received = cells.Totals(sample.WeightsOf(arm, buffer));
            Vectors.Multiply(sample.RowWeights, sample.Cohort.Arms[arm], buffer);
            _totals[arm] = cells.Totals(buffer);
            for (int row = 0; row < cellOfRow.Length; row++)
            {
                // A row with more matches than its cell has donors also draws on other cells, and the
                // donors of a cell without the other arm serve only other cells. Nothing cancels then.
                int cell = cellOfRow[row];
                bool drawsOnOthers = matches.ByDonorArm[arm]?.DonorCount(row) > sizes[cell];
                if (units[cell] < 2 || recipients[cell] == 0 || drawsOnOthers)
                {
                    _totals[arm][cell] = 0;
                }
            }

            for (int cell = 0; cell < count; cell++)
            {
                // The mean's own error is also counted once in each target row, which the second factor takes out.
                double counted = sample.Cohort.Survey is null ? targets[cell] / (received[cell] * received[cell]) : 0;
                _factors[arm][cell] = _totals[arm][cell] > 0 && received[cell] > 0
                    ? Math.Sqrt(units[cell] / (units[cell] - 1) * Math.Max(0, 1 - counted))
                    : 1;
            }
        }
    }

    /// <summary>The cells of a score within the exact strata; null if ties are too few to matter.</summary>
    public static TiedCells? Of(SampleWeights sample, MatchedRows matches, double[] scores)
    {
        int[] cellOfRow = Arrays.Uninitialized<int>(scores.Length);
        if (scores.Length >= MostRowsToNumber && DistinctValues.Number(scores, cellOfRow) is null)
        {
            return null;
        }

        var numbers = new Dictionary<long, int>();
        for (int row = 0; row < scores.Length; row++)
        {
            // Equal covariates give bit-equal scores, and the stratum's hash keeps the strata apart.
            ulong stratum = RandomStream.Mix((ulong)(matches.Strata?[row] ?? 0));
            long key = BitConverter.DoubleToInt64Bits(scores[row]) ^ (long)stratum;
            numbers.TryAdd(key, numbers.Count);
            cellOfRow[row] = numbers[key];
        }

        return numbers.Count < 0.75 * scores.Length ? new TiedCells(sample, matches, cellOfRow, numbers.Count) : null;
    }

    /// <summary>Replaces an arm's fitted values by the mean of the outcomes in each cell that has one.</summary>
    [MethodImpl(Lanes.Hot)]
    public void UseCellMeans(int arm, double[] outcomes, double[] fitted)
    {
        double[] sums = new double[_totals[arm].Length];
        double[] members = _sample.Cohort.Arms[arm];
        for (int row = 0; row < outcomes.Length; row++)
        {
            sums[_cellOfRow[row]] += members[row] * _sample.RowWeights[row] * outcomes[row];
        }

        for (int row = 0; row < outcomes.Length; row++)
        {
            int cell = _cellOfRow[row];
            fitted[row] = _totals[arm][cell] > 0 ? sums[cell] / _totals[arm][cell] : fitted[row];
        }
    }

    /// <summary>Allows for the cell means in the residuals of one arm.</summary>
    public void Inflate(int arm, double[] residuals)
    {
        for (int row = 0; row < residuals.Length; row++)
        {
            residuals[row] *= _sample.Cohort.ArmOf(row) == arm ? _factors[arm][_cellOfRow[row]] : 1;
        }
    }

    // Rows of one cluster may share their outcome too, so only other clusters show how far a cell's mean is off.
    private double[]? ClustersIn(int arm, int cellCount)
    {
        if (_sample.Cohort.Survey?.ClusterOfRow is not int[] clusterOfRow)
        {
            return null;
        }

        double[] counts = new double[cellCount];
        var seen = new HashSet<long>();
        for (int row = 0; row < _cellOfRow.Length; row++)
        {
            int cell = _cellOfRow[row];
            if (_sample.Cohort.ArmOf(row) == arm && seen.Add(((long)cell << 32) + clusterOfRow[row]))
            {
                counts[cell]++;
            }
        }

        return counts;
    }
}
