using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The part of a Cox model's information that is no sum over rows: Σ w x̄ x̄ᵀ over the steps of every event time, where
/// x̄ = (A − f F) / D, A sums weight × risk × x over the rows at risk, and F over the failing rows. See
/// <see cref="CoxRiskSets"/> for w, f and D. It owns its buffers, which hold the covariates of each time in turn.
/// </summary>
/// <remarks>
/// With m the mean of f under the weights s = w / D², a time's sum is (A − m F)(A − m F)ᵀ Σ s + F Fᵀ Σ s (f − m)².
/// Both terms are weighted squares, so the times go through the same kernel as rows do, a tile at a time.
/// </remarks>
internal sealed class CoxRiskSetMeans
{
    private const int Rows = Regressors.TileRows;

    private readonly Regressors _regressors;
    private readonly EventTimes _grid;
    private readonly bool _isEfron;
    private readonly int _covariates;
    private readonly double[] _tile;
    private readonly double[] _tileWeights = new double[Rows];
    private readonly double[] _atRisk;

    // What A gains at each time, going backwards.
    private readonly double[] _changes;
    private readonly double[] _failing;

    // The rows of the tile that hold a term not yet added.
    private int _filled;

    public CoxRiskSetMeans(Regressors regressors, EventTimes grid, CoxTies ties)
    {
        _regressors = regressors;
        _grid = grid;
        _isEfron = ties == CoxTies.Efron;
        _covariates = regressors.ColumnCount - 1;
        FreeMemory.Require(
            (_isEfron ? 2.0 : 1.0) * grid.Count * _covariates * sizeof(double),
            "A Cox model's table of event times and columns",
            "Round the times, for instance to days, or use fewer levels.");
        _tile = regressors.NewScratch();
        _atRisk = new double[_covariates];
        _changes = new double[grid.Count * _covariates];
        _failing = new double[_isEfron ? _changes.Length : 0];
    }

    // The tile without its intercept, which must stay in place for the regressors.
    private Span<double> Terms => _tile.AsSpan(Rows);

    /// <summary>Takes the sum off the lower triangle of a matrix whose first row is the intercept's.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SubtractFrom(Span<double> curvature, double[] weightedRisks, CoxRiskSets riskSets)
    {
        if (_covariates == 0)
        {
            return;
        }

        SumByTime(weightedRisks);
        Array.Clear(_atRisk);
        Span<double> gram = curvature[(_covariates + 2)..];
        for (int time = _grid.Count - 1; time >= 0; time--)
        {
            CoxRiskSets.Sums sums = riskSets.At[time];
            AddToAtRisk(At(_changes, time));
            if (sums.LostSquare == 0)
            {
                SubtractSquare(gram, sums.Square, _atRisk);
                continue;
            }

            // This time's change has been used, so its place can hold A − m F.
            double meanLost = sums.LostSquare / sums.Square;
            Vectors.AddMultiple(_atRisk, -meanLost, At(_failing, time), At(_changes, time));
            SubtractSquare(gram, sums.Square, At(_changes, time));
            SubtractSquare(gram, sums.TwiceLostSquare - (meanLost * sums.LostSquare), At(_failing, time));
        }

        Array.Clear(_atRisk);
        while (_filled > 0)
        {
            SubtractSquare(gram, 0, _atRisk);
        }
    }

    // Few columns at each of many times do not repay a call to Vectors.AddMultiple.
    [MethodImpl(Lanes.Inline)]
    private void AddToAtRisk(ReadOnlySpan<double> change)
    {
        for (int column = 0; column < change.Length; column++)
        {
            _atRisk[column] += change[column];
        }
    }

    // gram −= weight × term × termᵀ, once the tile is full.
    [MethodImpl(Lanes.Inline)]
    private void SubtractSquare(Span<double> gram, double weight, ReadOnlySpan<double> term)
    {
        Span<double> terms = Terms;
        for (int column = 0; column < term.Length; column++)
        {
            terms[(column * Rows) + _filled] = term[column];
        }

        _tileWeights[_filled++] = -weight;
        if (_filled == Rows)
        {
            TileKernels.AddGram(terms, _tileWeights, gram, _covariates + 1);
            _filled = 0;
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void SumByTime(double[] weightedRisks)
    {
        Array.Clear(_changes);
        Array.Clear(_failing);
        Regressors dense = _regressors.DensePart;
        for (int index = 0; index < dense.TileCount; index++)
        {
            ReadOnlySpan<double> tile = dense.Tile(index, _tile);
            int rows = dense.RowsIn(index);
            for (int offset = 0; offset < rows; offset++)
            {
                int row = (index * Rows) + offset;
                int entry = _grid.EntryOf(row);
                int exit = _grid.Exits[row];
                if (exit == entry)
                {
                    continue;
                }

                _regressors.AddRow(At(_changes, exit - 1), weightedRisks[row], row, tile[offset..]);
                if (entry > 0)
                {
                    _regressors.AddRow(At(_changes, entry - 1), -weightedRisks[row], row, tile[offset..]);
                }

                if (_isEfron && _grid.IsEvent[row])
                {
                    _regressors.AddRow(At(_failing, exit - 1), weightedRisks[row], row, tile[offset..]);
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Span<double> At(double[] sums, int time) => sums.AsSpan(time * _covariates, _covariates);
}
