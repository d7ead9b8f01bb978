using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Gathers rows by level, into a sparse 0/1 column for each level.</summary>
internal static class SparseIndicators
{
    /// <param name="levels">The level of each entry, or −1 to leave the entry out.</param>
    /// <param name="levelCount">The number of levels.</param>
    [MethodImpl(Lanes.Hot)]
    public static SparseColumn[] Of(int[] levels, int levelCount)
    {
        int[] counts = new int[levelCount];
        foreach (int level in levels)
        {
            if (level >= 0)
            {
                counts[level]++;
            }
        }

        int[][] members = Array.ConvertAll(counts, count => new int[count]);
        int[] filled = new int[levelCount];
        for (int row = 0; row < levels.Length; row++)
        {
            if (levels[row] >= 0)
            {
                members[levels[row]][filled[levels[row]]++] = row;
            }
        }

        return Array.ConvertAll(members, rows => new SparseColumn(rows));
    }

    /// <summary>The column that is 1 in the given rows, which this sorts in place and may keep.</summary>
    [MethodImpl(Lanes.Hot)]
    public static SparseColumn OfRows(int[] rows)
    {
        int ascending = 1;
        while (ascending < rows.Length && rows[ascending - 1] < rows[ascending])
        {
            ascending++;
        }

        if (ascending >= rows.Length)
        {
            return new SparseColumn(rows);
        }

        Array.Sort(rows);
        int distinct = 1;
        for (int entry = 1; entry < rows.Length; entry++)
        {
            if (rows[entry] != rows[distinct - 1])
            {
                rows[distinct++] = rows[entry];
            }
        }

        return new SparseColumn(distinct == rows.Length ? rows : rows[..distinct]);
    }
}
