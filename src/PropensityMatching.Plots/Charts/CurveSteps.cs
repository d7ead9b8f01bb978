using ScottPlot;

namespace PropensityMatching;

/// <summary>The staircase of a curve and of its band, without the steps that are too small to see.</summary>
internal sealed class CurveSteps
{
    // A step of this share of the plot's height is less than a pixel.
    private const double Resolution = 0.002;

    private readonly List<SurvivalPoint> _visible;
    private readonly double _lastTime;
    private readonly bool _showsRisk;

    public CurveSteps(CurveLine curve, bool showsRisk)
    {
        _lastTime = curve.LastTime;
        _showsRisk = showsRisk;
        _visible = [curve.At(0)];

        // Relative to the whole fall, so that the curve of a rare event bears zooming in.
        SurvivalPoint[] points = [.. curve.Points];
        double leastFall = Resolution * curve.At(_lastTime).Risk;
        double leastShift = showsRisk ? leastFall : Resolution;
        foreach (SurvivalPoint point in points)
        {
            SurvivalPoint last = _visible[^1];
            double shift = Math.Max(Math.Abs(point.Lower - last.Lower), Math.Abs(point.Upper - last.Upper));
            if (last.Survival - point.Survival >= leastFall || shift >= leastShift || point.Time == points[^1].Time)
            {
                _visible.Add(point);
            }
        }
    }

    public Coordinates[] Line() => [.. Staircase(point => point.Survival)];

    public Coordinates[] Band() => [.. Staircase(point => point.Upper), .. Staircase(point => point.Lower).Reverse()];

    private IEnumerable<Coordinates> Staircase(Func<SurvivalPoint, double> survival)
    {
        for (int step = 0; step < _visible.Count && double.IsFinite(survival(_visible[step])); step++)
        {
            double height = _showsRisk ? 1 - survival(_visible[step]) : survival(_visible[step]);
            yield return new(_visible[step].Time, height);
            yield return new(step + 1 < _visible.Count ? _visible[step + 1].Time : _lastTime, height);
        }
    }
}
