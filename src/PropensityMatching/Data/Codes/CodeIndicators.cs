using System.Numerics;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Gathers the records of a long table into the rows that have each code, in time linear in them.</summary>
internal static class CodeIndicators
{
    // With fewer records than one for so many rows, a sort is quicker than a look at every row's bit.
    private const int RowsWorthOneRecord = 4096;

    /// <summary>A sparse 0/1 column for each code.</summary>
    /// <param name="codes">Each record's code, or −1.</param>
    /// <param name="codeCount">The number of codes.</param>
    /// <param name="keys">Each record's key, which one that has a code must have.</param>
    /// <param name="rowOfKey">The row of each key, or −1 for one outside the study.</param>
    /// <param name="rowCount">The number of rows.</param>
    [MethodImpl(Lanes.Hot)]
    public static SparseColumn[] Of(int[] codes, int codeCount, int[] keys, int[] rowOfKey, int rowCount)
    {
        int[] counts = new int[codeCount];
        for (int record = 0; record < codes.Length; record++)
        {
            if (codes[record] >= 0 && rowOfKey[keys[record]] >= 0)
            {
                counts[codes[record]]++;
            }
        }

        int[][] members = Array.ConvertAll(counts, Arrays.Uninitialized<int>);
        Array.Clear(counts);
        for (int record = 0; record < codes.Length; record++)
        {
            int code = codes[record];
            if (code >= 0 && rowOfKey[keys[record]] is int row and >= 0)
            {
                members[code][counts[code]++] = row;
            }
        }

        ulong[] bits = new ulong[(rowCount / 64) + 1];
        return Array.ConvertAll(
            members,
            rows => rows.Length < rowCount / RowsWorthOneRecord ? SparseIndicators.OfRows(rows) : ByBits(rows, bits));
    }

    // Sorts the rows in place, without repeats. The bits are clear before and after.
    [MethodImpl(Lanes.Hot)]
    private static SparseColumn ByBits(int[] rows, ulong[] bits)
    {
        foreach (int row in rows)
        {
            bits[row >> 6] |= 1UL << row;
        }

        int count = 0;
        for (int word = 0; word < bits.Length; word++)
        {
            for (; bits[word] != 0; bits[word] &= bits[word] - 1)
            {
                rows[count++] = (word << 6) + BitOperations.TrailingZeroCount(bits[word]);
            }
        }

        return new SparseColumn(count == rows.Length ? rows : rows[..count]);
    }
}
