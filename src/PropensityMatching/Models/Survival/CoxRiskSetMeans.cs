using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The part of a Cox model's information that is no sum over rows: Σ w x̄ x̄ᵀ over the steps of every event time, where
/// x̄ = (A − f F) / D, A sums weight × risk × x over the rows at risk, and F over the failing rows. See
/// <see cref="CoxRiskSets"/> for w, f and D. It owns its buffers, which hold the covariates of each time in turn.
/// </summary>
internal sealed class CoxRiskSetMeans(Regressors regressors, EventTimes grid, CoxTies ties)
{
    private readonly int _covariates = regressors.ColumnCount - 1;
    private readonly double[] _tile = regressors.NewScratch();
    private readonly double[] _atRisk = new double[regressors.ColumnCount - 1];

    // What A gains at each time, going backwards.
    private readonly double[] _changes = new double[grid.Count * (regressors.ColumnCount - 1)];
    private readonly double[] _failing =
        new double[ties == CoxTies.Efron ? grid.Count * (regressors.ColumnCount - 1) : 0];

    /// <summary>Takes the sum off the lower triangle of a matrix whose first row is the intercept's.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SubtractFrom(Span<double> curvature, double[] weightedRisks, CoxRiskSets riskSets)
    {
        SumByTime(weightedRisks);
        Array.Clear(_atRisk);
        int size = _covariates + 1;
        for (int time = grid.Count - 1; time >= 0; time--)
        {
            CoxRiskSets.Sums sums = riskSets.At[time];
            int start = time * _covariates;
            for (int outer = 0; outer < _covariates; outer++)
            {
                _atRisk[outer] += _changes[start + outer];
                double failing = sums.LostSquare == 0 ? 0 : _failing[start + outer];
                double byAtRisk = (sums.Square * _atRisk[outer]) - (sums.LostSquare * failing);
                double byFailing = (sums.TwiceLostSquare * failing) - (sums.LostSquare * _atRisk[outer]);
                Span<double> row = curvature.Slice(((outer + 1) * size) + 1, outer + 1);
                for (int inner = 0; inner < row.Length; inner++)
                {
                    row[inner] -=
                        (byAtRisk * _atRisk[inner]) + (byFailing == 0 ? 0 : byFailing * _failing[start + inner]);
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Add(Span<double> sums, double factor, ReadOnlySpan<double> tileFromRow)
    {
        for (int column = 0; column < sums.Length; column++)
        {
            sums[column] += factor * tileFromRow[(column + 1) * Regressors.TileRows];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SumByTime(double[] weightedRisks)
    {
        Array.Clear(_changes);
        Array.Clear(_failing);
        for (int index = 0; index < regressors.TileCount; index++)
        {
            ReadOnlySpan<double> tile = regressors.Tile(index, _tile);
            int rows = regressors.RowsIn(index);
            for (int offset = 0; offset < rows; offset++)
            {
                int row = (index * Regressors.TileRows) + offset;
                int entry = grid.EntryOf(row);
                int exit = grid.Exits[row];
                if (exit == entry)
                {
                    continue;
                }

                Add(At(_changes, exit - 1), weightedRisks[row], tile[offset..]);
                if (entry > 0)
                {
                    Add(At(_changes, entry - 1), -weightedRisks[row], tile[offset..]);
                }

                if (ties == CoxTies.Efron && grid.IsEvent[row])
                {
                    Add(At(_failing, exit - 1), weightedRisks[row], tile[offset..]);
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Span<double> At(double[] sums, int time) => sums.AsSpan(time * _covariates, _covariates);
}
