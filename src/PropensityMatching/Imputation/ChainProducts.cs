using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The cross products of a chain's columns. A draw changes one variable, so the sums over all rows are kept, and a
/// model takes away only the rows of its own gaps. It owns its buffers, and serves one thread.
/// </summary>
/// <param name="columns">All columns, the intercept first. The chain changes them, and says when.</param>
/// <param name="cancellation">Stops a long sum.</param>
internal sealed class ChainProducts(double[][] columns, CancellationToken cancellation)
{
    private const int TileRows = Regressors.TileRows;

    // A product by itself costs about as much as this many within a tile.
    private const int CostOfLoneProduct = 4;

    // The lower triangle over all rows, with NaN where a column has changed since.
    private readonly double[][] _totals = [.. columns.Select((_, column) => Vectors.Filled(column + 1, double.NaN))];
    private readonly int[] _allRows = [.. Enumerable.Range(0, columns[0].Length)];
    private readonly double[] _perRow = new double[TileRows];

    // The gaps of the last model, in tiles of its columns. They are kept until a column changes, which spares the
    // draws and the new totals a pass over all the rows.
    private double[] _tiles = [];
    private (int[] Chosen, int[] Rows)? _kept;

    /// <summary>Notes that a column has changed: in its gaps alone, if it is the last model's own.</summary>
    public void Forget(int column)
    {
        int[] chosen = _kept?.Chosen[^1] == column ? _kept.Value.Chosen[..^1] : [];
        double[] updated = Array.ConvertAll(chosen, other => TotalOf(column, other));
        if (chosen.Length > 0)
        {
            AddChanges(column, _kept!.Value.Rows, updated);
        }

        _kept = null;
        for (int other = 0; other < _totals.Length; other++)
        {
            TotalOf(column, other) = double.NaN;
        }

        for (int place = 0; place < chosen.Length; place++)
        {
            TotalOf(column, chosen[place]) = updated[place];
        }
    }

    /// <summary>Predicts the gaps of the last model, unless they were too many to keep.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool TryPredictGaps(double[] coefficients, double[] predictions)
    {
        if (_kept is not (int[] chosen, int[] rows))
        {
            return false;
        }

        for (int gap = 0; gap < rows.Length; gap++)
        {
            if (gap % TileRows == 0)
            {
                TileKernels.Combine<double>(TileAt(gap, chosen.Length), coefficients, _perRow);
            }

            predictions[rows[gap]] = _perRow[gap % TileRows];
        }

        return true;
    }

    /// <summary>Sums the products of some columns over the rows in which a variable is observed.</summary>
    /// <param name="chosen">The columns.</param>
    /// <param name="variable">The variable.</param>
    /// <param name="gram">Receives the lower triangle of a square matrix.</param>
    /// <param name="magnitudes">Receives the diagonal before any subtraction, by which rounding is judged.</param>
    public void Sum(int[] chosen, ChainVariable variable, Span<double> gram, Span<double> magnitudes)
    {
        bool subtracts = variable.MissingRows.Length < variable.ObservedRows.Length;
        gram.Clear();
        if (subtracts)
        {
            CopyTotals(chosen, gram);
        }

        for (int place = 0; place < chosen.Length; place++)
        {
            magnitudes[place] = gram[(place * chosen.Length) + place];
        }

        AddRows(chosen, subtracts ? variable.MissingRows : variable.ObservedRows, areGaps: subtracts, gram);
        _kept = subtracts ? (chosen, variable.MissingRows) : null;
    }

    [MethodImpl(Lanes.Inline)]
    private ref double TotalOf(int first, int second) =>
        ref first > second ? ref _totals[first][second] : ref _totals[second][first];

    [MethodImpl(Lanes.Hot)]
    private void CopyTotals(int[] chosen, Span<double> gram)
    {
        int size = chosen.Length;
        bool areSummedAtOnce = CostOfLoneProduct * CountUnknown(chosen) > (long)size * (size + 1) / 2;
        if (areSummedAtOnce)
        {
            AddRows(chosen, _allRows, areGaps: false, gram);
        }

        for (int row = 0; row < size; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column <= row; column++)
            {
                ref double total = ref TotalOf(chosen[row], chosen[column]);
                if (double.IsNaN(total))
                {
                    total = areSummedAtOnce
                        ? gram[(row * size) + column]
                        : Vectors.Dot(columns[chosen[row]], columns[chosen[column]]);
                }

                gram[(row * size) + column] = total;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private long CountUnknown(int[] chosen)
    {
        long count = 0;
        for (int row = 0; row < chosen.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                count += double.IsNaN(TotalOf(chosen[row], chosen[column])) ? 1 : 0;
            }
        }

        return count;
    }

    // Gaps are taken away, and each tile of them keeps its own place.
    [MethodImpl(Lanes.Hot)]
    private void AddRows(int[] chosen, int[] rows, bool areGaps, Span<double> gram)
    {
        int room = checked(chosen.Length * TileRows * (areGaps ? (rows.Length / TileRows) + 1 : 1));
        _tiles = _tiles.Length < room ? new double[Math.Max(room, _tiles.Length * 5L / 4)] : _tiles;
        for (int start = 0; start < rows.Length; start += TileRows)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> taken = rows.AsSpan(start, Math.Min(TileRows, rows.Length - start));
            Span<double> tile = TileAt(areGaps ? start : 0, chosen.Length);
            for (int place = 0; place < chosen.Length; place++)
            {
                double[] column = columns[chosen[place]];
                Span<double> target = tile.Slice(place * TileRows, taken.Length);
                for (int row = 0; row < taken.Length; row++)
                {
                    target[row] = column[taken[row]];
                }
            }

            _perRow.AsSpan(0, taken.Length).Fill(areGaps ? -1 : 1);
            _perRow.AsSpan(taken.Length).Clear();
            TileKernels.AddGram(tile, _perRow, gram, chosen.Length);
        }
    }

    // The tiles' last column still holds the values that the gaps had.
    [MethodImpl(Lanes.Hot)]
    private void AddChanges(int column, int[] gaps, double[] totals)
    {
        for (int start = 0; start < gaps.Length; start += TileRows)
        {
            Span<double> tile = TileAt(start, totals.Length + 1);
            ReadOnlySpan<double> before = tile[^TileRows..];
            for (int row = 0; row < TileRows; row++)
            {
                _perRow[row] = start + row < gaps.Length ? columns[column][gaps[start + row]] - before[row] : 0;
            }

            TileKernels.AddProducts<double>(tile, _perRow, totals);
        }
    }

    private Span<double> TileAt(int firstRow, int width) => _tiles.AsSpan(firstRow * width, TileRows * width);
}
