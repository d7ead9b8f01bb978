using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The units to be matched: the cohort's rows, or in a replicate each row as often as it was drawn.</summary>
internal sealed class MatchUnits
{
    public MatchUnits(bool[] treated, int[]? strata, int[]? copies)
    {
        Rows = copies is null ? null : Repeat(copies);
        (Treated, Strata) = (Pick(treated), strata is null ? null : Pick(strata));
    }

    /// <summary>The row of each unit; null when units are rows.</summary>
    public int[]? Rows { get; }

    public bool[] Treated { get; }

    public int[]? Strata { get; }

    public T[] Pick<T>(T[] values)
        where T : unmanaged
    {
        if (Rows is not int[] rows)
        {
            return values;
        }

        T[] picked = Arrays.Uninitialized<T>(rows.Length);
        Vectors.Gather(values, rows, picked);
        return picked;
    }

    [MethodImpl(Lanes.Hot)]
    private static int[] Repeat(int[] copies)
    {
        int[] rows = new int[copies.Sum()];
        for (int row = 0, unit = 0; row < copies.Length; row++)
        {
            for (int copy = 0; copy < copies[row]; copy++)
            {
                rows[unit++] = row;
            }
        }

        return rows;
    }
}
