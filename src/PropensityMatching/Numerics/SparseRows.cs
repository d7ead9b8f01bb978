using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Sparse columns stored by row. Row i has the entries from Starts[i] up to Starts[i + 1], by ascending column.
/// </summary>
internal sealed class SparseRows
{
    [MethodImpl(Lanes.Hot)]
    public SparseRows(SparseColumn[] columns, int rowCount)
    {
        ColumnCount = columns.Length;
        Starts = new int[rowCount + 1];
        foreach (SparseColumn column in columns)
        {
            foreach (int row in column.Rows)
            {
                Starts[row + 1]++;
            }
        }

        for (int row = 0; row < rowCount; row++)
        {
            Starts[row + 1] += Starts[row];
        }

        Columns = new int[Starts[rowCount]];
        Values = Array.Exists(columns, column => column.Values is not null) ? new double[Columns.Length] : null;
        int[] next = Starts[..rowCount];
        for (int column = 0; column < columns.Length; column++)
        {
            int[] rows = columns[column].Rows;
            for (int index = 0; index < rows.Length; index++)
            {
                int entry = next[rows[index]]++;
                Columns[entry] = column;
                Values?[entry] = columns[column].Values?[index] ?? 1;
            }
        }
    }

    public int ColumnCount { get; }

    public int[] Starts { get; }

    /// <summary>The column of each entry.</summary>
    public int[] Columns { get; }

    /// <summary>The value of each entry; null when all are 1.</summary>
    public double[]? Values { get; }

    public ArraySegment<int> ColumnsIn(int row) => new(Columns, Starts[row], Starts[row + 1] - Starts[row]);
}
