using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>Numbers the distinct values of a column as they appear, with −1 for NaN.</summary>
internal static class NumberLevels
{
    /// <summary>Each row's number. The list receives the row in which each value first appears.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int[] Of(double[] values, List<int> firstRows)
    {
        // Ids and codes are mostly whole numbers in a short range, which index a table much faster than they hash.
        (double lowest, int span) = WholeRange(values);
        int[] table = new int[span];
        Dictionary<double, int> hashed = [];
        int[] codes = Arrays.Uninitialized<int>(values.Length);
        for (int row = 0; row < values.Length; row++)
        {
            double value = values[row];
            if (double.IsNaN(value))
            {
                codes[row] = -1;
                continue;
            }

            // An entry is the code plus one, so that zero is a new value.
            ref int entry = ref span > 0
                ? ref table[(int)(value - lowest)]
                : ref CollectionsMarshal.GetValueRefOrAddDefault(hashed, value, out _);
            if (entry == 0)
            {
                firstRows.Add(row);
                entry = firstRows.Count;
            }

            codes[row] = entry - 1;
        }

        return codes;
    }

    // The span is zero unless all are whole, and their table would be no larger than the column.
    [MethodImpl(Lanes.Hot)]
    private static (double Lowest, int Span) WholeRange(double[] values)
    {
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (value != Math.Floor(value) && !double.IsNaN(value))
            {
                return default;
            }

            lowest = value < lowest ? value : lowest;
            highest = value > highest ? value : highest;
        }

        double span = highest - lowest + 1;
        return span >= 1 && span <= Math.Min(2.0 * values.Length, Array.MaxLength) ? (lowest, (int)span) : default;
    }
}
