using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>Finds a 999, 99.9 or −9 far outside a column's other values, which may mean "unknown".</summary>
internal static class RunsOfNines
{
    /// <summary>The suspect value, or NaN. Only a column's largest and smallest values can be one.</summary>
    public static double Find(double[] values)
    {
        FindRange(values, out double lowest, out double highest);
        if (IsNines(highest) && StandsApart(values, highest))
        {
            return highest;
        }

        return IsNines(lowest) && StandsApart(values, lowest) ? lowest : double.NaN;
    }

    // A run of two or more before the point may go on after it: 99.9 and 999.99.
    private static bool IsNines(double value)
    {
        double size = Math.Abs(value);
        for (double power = 10; power <= 1e15 && power - 1 <= size; power *= 10)
        {
            bool hasDecimalNines = Math.Abs(power - 0.1 - size) < 1e-4 || Math.Abs(power - 0.01 - size) < 1e-4;
            if (size == power - 1 || (power > 10 && hasDecimalNines))
            {
                return true;
            }
        }

        return false;
    }

    // Codebooks put "refused" and "not asked" beside 999, as 996 to 998, 777 or 888.
    private static bool IsCompanion(double value, double nines) => nines > 9 && double.IsInteger(value)
        && (value >= nines - 3 || value == nines / 9 * 7 || value == nines / 9 * 8);

    private static bool StandsApart(double[] values, double suspect)
    {
        // With the signs turned, a negative suspect is a largest value too.
        double sign = Math.Sign(suspect);
        double nines = sign * suspect;
        double lowestCode = nines;
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        int count = 0;
        foreach (double cell in values)
        {
            double value = sign * cell;
            count += value == nines ? 1 : 0;
            if (value > nines)
            {
                return false;
            }

            if (value == nines || IsCompanion(value, nines))
            {
                lowestCode = Math.Min(lowestCode, value);
            }
            else if (!double.IsNaN(value))
            {
                lowest = Math.Min(lowest, value);
                highest = Math.Max(highest, value);
            }
        }

        if (lowest > highest)
        {
            return false;
        }

        // The only negative value is apart whatever the range. A lone 9 may end the tail of a count.
        bool isOnlyNegative = sign < 0 && highest <= 0;
        double gap = lowestCode - highest;
        double leastGap = (highest - lowest) * (count > 1 && nines > 9 ? 0.5 : 1);
        return isOnlyNegative || (gap > leastGap && gap > nines / 4 && (count > 1 || nines > 9));
    }

    // The range of the values and zero. Comparisons pass over NaN.
    [MethodImpl(Hot)]
    private static void FindRange(double[] values, out double lowest, out double highest)
    {
        Vector<double> low = default;
        Vector<double> high = default;
        for (int i = 0; i < values.Length; i += Width)
        {
            Vector<double> value = Load(values, i);
            low = Vector.ConditionalSelect(Vector.LessThan(value, low), value, low);
            high = Vector.ConditionalSelect(Vector.GreaterThan(value, high), value, high);
        }

        lowest = 0;
        highest = 0;
        for (int lane = 0; lane < Width; lane++)
        {
            lowest = Math.Min(lowest, low[lane]);
            highest = Math.Max(highest, high[lane]);
        }
    }
}
