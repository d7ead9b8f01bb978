namespace PropensityMatching;

/// <summary>The weighted Kaplan–Meier curve of one arm.</summary>
public sealed class SurvivalCurve
{
    private readonly double[] _times;

    internal SurvivalCurve(SurvivalPoint[] points, double lastTime) =>
        (Points, LastTime, _times) = (points.AsReadOnly(), lastTime, Array.ConvertAll(points, point => point.Time));

    /// <summary>The curve after each of the arm's event times, in order. Before the first it is 1.</summary>
    public IReadOnlyList<SurvivalPoint> Points { get; }

    /// <summary>The end of the arm's follow-up.</summary>
    public double LastTime { get; }

    /// <summary>The curve at any time within follow-up, or after it has reached zero.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The curve is not known at that time.</exception>
    public SurvivalPoint At(double time)
    {
        bool isKnown = time >= 0 && (!EventTimes.IsAfter(time, LastTime) || Points is [.., { Survival: 0 }]);
        Require.That(
            isKnown && double.IsFinite(time),
            time,
            $"from 0 to {Phrases.Exact(LastTime)}, the end of follow-up");
        int found = Array.BinarySearch(_times, time * (1 + EventTimes.Tolerance)),
            last = found >= 0 ? found : ~found - 1;
        return last < 0 ? SurvivalPoint.Of(time, 1, 0, 0) : Points[last] with { Time = time };
    }
}
