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
    private readonly double[] _signs = new double[TileRows];
    private double[] _tile = [];

    public void Forget(int column)
    {
        Array.Fill(_totals[column], double.NaN);
        for (int later = column + 1; later < _totals.Length; later++)
        {
            _totals[later][column] = double.NaN;
        }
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

        AddRows(chosen, subtracts ? variable.MissingRows : variable.ObservedRows, subtracts ? -1 : 1, gram);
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
            AddRows(chosen, _allRows, sign: 1, gram);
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

    [MethodImpl(Lanes.Hot)]
    private void AddRows(int[] chosen, int[] rows, double sign, Span<double> gram)
    {
        _tile = _tile.Length < chosen.Length * TileRows ? new double[chosen.Length * TileRows] : _tile;
        for (int start = 0; start < rows.Length; start += TileRows)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> taken = rows.AsSpan(start, Math.Min(TileRows, rows.Length - start));
            for (int place = 0; place < chosen.Length; place++)
            {
                double[] column = columns[chosen[place]];
                Span<double> target = _tile.AsSpan(place * TileRows, taken.Length);
                for (int row = 0; row < taken.Length; row++)
                {
                    target[row] = column[taken[row]];
                }
            }

            _signs.AsSpan(0, taken.Length).Fill(sign);
            _signs.AsSpan(taken.Length).Clear();
            TileKernels.AddGram(_tile.AsSpan(0, chosen.Length * TileRows), _signs, gram, chosen.Length);
        }
    }
}
