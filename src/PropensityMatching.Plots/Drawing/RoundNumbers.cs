namespace PropensityMatching;

/// <summary>Round values for ticks, bins and contours.</summary>
internal static class RoundNumbers
{
    /// <summary>The smallest of 1, 2 and 5 times a power of ten that is at least a given size.</summary>
    public static double StepAtLeast(double size)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(size)));
        return power * (size / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    public static IEnumerable<double> Multiples(double step, double low, double high)
    {
        double first = Math.Ceiling(low / step);
        return Enumerable.Range(0, (int)Math.Max(0, Math.Floor(high / step) - first + 1))
            .Select(index => (first + index) * step);
    }

    /// <summary>An axis range with a margin around the finite values.</summary>
    public static (double Low, double High) Around(IEnumerable<double> values, double margin)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        double low = finite.Min();
        double high = finite.Max();
        double room = high > low ? margin * (high - low) : 1;
        return (low - room, high + room);
    }
}
