using ScottPlot;

namespace PropensityMatching;

/// <summary>Round ratios along an axis whose coordinates are their base-10 logarithms.</summary>
internal sealed class RatioTicks : ITickGenerator
{
    private const double PixelsApart = 48;
    private const double LargestExponent = 300;

    public Tick[] Ticks { get; private set; } = [];

    public int MaxTickCount { get; set; } = int.MaxValue;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        double gap = range.Length * PixelsApart / Math.Max(size.Length, PixelsApart);
        double low = Math.Max(range.Min, -LargestExponent);
        double high = Math.Min(range.Max, LargestExponent);
        Ticks = [.. Ratios(low, high, gap)
            .Select(ratio => Tick.Major(Math.Log10(ratio), Display.Plain(ratio)))
            .Where(tick => range.Contains(tick.Position))];
    }

    private static IEnumerable<double> Ratios(double low, double high, double gap)
    {
        // Evenly spaced ratios crowd towards the top, so the room there sets their step.
        double top = Math.Pow(10, high);
        double step = RoundNumbers.StepAtLeast(top - Math.Pow(10, high - gap));
        if (high - low < 0.8 && step <= 0.5)
        {
            return RoundNumbers.Multiples(step, Math.Pow(10, low), top);
        }

        double[] leadingDigits = gap switch
        {
            < 0.12 => [1, 1.5, 2, 3, 5, 7],
            < 0.3 => [1, 2, 5],
            < 0.47 => [1, 3],
            _ => [1],
        };
        return RoundNumbers.Multiples(Math.Ceiling(gap), Math.Floor(low), high)
            .SelectMany(exponent => leadingDigits.Select(digits => digits * Math.Pow(10, exponent)));
    }
}
