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
}
