using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Rows gathered into groups numbered from 0. A row in no group has −1.</summary>
internal sealed record RowGroups(int[] GroupOfRow, int Count)
{
    [MethodImpl(Lanes.Hot)]
    public double[] Totals(double[] values)
    {
        double[] totals = new double[Count];
        for (int row = 0; row < values.Length; row++)
        {
            if (GroupOfRow[row] >= 0)
            {
                totals[GroupOfRow[row]] += values[row];
            }
        }

        return totals;
    }

    /// <summary>Each group's rank, from 0, by the least of its rows' ranks.</summary>
    public int[] Ranks(int[] rowRanks)
    {
        int[] groupAtRank = new int[rowRanks.Length];
        for (int row = 0; row < rowRanks.Length; row++)
        {
            groupAtRank[rowRanks[row]] = GroupOfRow[row];
        }

        int[] ranks = new int[Count];
        Array.Fill(ranks, -1);
        int next = 0;
        foreach (int group in groupAtRank)
        {
            if (group >= 0 && ranks[group] < 0)
            {
                ranks[group] = next++;
            }
        }

        return ranks;
    }
}
