using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Gathers rows by level, into a sparse 0/1 column for each level.</summary>
internal static class SparseIndicators
{
    /// <param name="levels">The level of each entry, or −1 to leave the entry out.</param>
    /// <param name="levelCount">The number of levels.</param>
    /// <param name="rows">Each entry's row, in any order, or −1 to leave it out; null when entry i is row i.</param>
    [MethodImpl(Lanes.Hot)]
    public static SparseColumn[] Of(int[] levels, int levelCount, int[]? rows = null)
    {
        bool IsKept(int entry) => levels[entry] >= 0 && (rows is null || rows[entry] >= 0);

        int[] counts = new int[levelCount];
        for (int entry = 0; entry < levels.Length; entry++)
        {
            if (IsKept(entry))
            {
                counts[levels[entry]]++;
            }
        }

        int[][] members = Array.ConvertAll(counts, count => new int[count]);
        int[] filled = new int[levelCount];
        for (int entry = 0; entry < levels.Length; entry++)
        {
            if (IsKept(entry))
            {
                members[levels[entry]][filled[levels[entry]]++] = rows?[entry] ?? entry;
            }
        }

        return Array.ConvertAll(members, OfRows);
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
