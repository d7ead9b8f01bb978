using ScottPlot;

namespace PropensityMatching;

/// <summary>The geometry of a survival curve: its staircase, its band and the area below it.</summary>
internal sealed class SurvivalSteps
{
    // A step of this share of the plot's height is less than a pixel.
    private const double Resolution = 0.002;

    private readonly SurvivalCurve _curve;
    private readonly List<SurvivalPoint> _visible = [];

    public SurvivalSteps(SurvivalCurve curve)
    {
        _curve = curve;
        _visible.Add(curve.At(0));

        // Relative to the whole fall, so that the curve of a rare event bears zooming in.
        double leastFall = Resolution * (1 - curve.At(curve.LastTime).Survival);
        foreach (SurvivalPoint point in curve.Points)
        {
            SurvivalPoint last = _visible[^1];
            if (last.Survival - point.Survival >= leastFall || point.Time == curve.Points[^1].Time
                || Math.Max(Math.Abs(point.Lower - last.Lower), Math.Abs(point.Upper - last.Upper)) >= Resolution)
            {
                _visible.Add(point);
            }
        }
    }

    public Coordinates[] Line() => [.. Staircase(point => point.Survival)];

    public Coordinates[] Band() => [.. Staircase(point => point.Upper), .. Staircase(point => point.Lower).Reverse()];

    /// <summary>The area below the whole curve, not only its visible steps.</summary>
    public double AreaTo(double tau)
    {
        (double area, double time, double survival) = (0, 0, 1);
        foreach (SurvivalPoint point in _curve.Points.TakeWhile(point => point.Time < tau))
        {
            (area, time, survival) = (area + (survival * (point.Time - time)), point.Time, point.Survival);
        }

        return area + (survival * (tau - time));
    }

    private IEnumerable<Coordinates> Staircase(Func<SurvivalPoint, double> height)
    {
        for (int step = 0; step < _visible.Count && double.IsFinite(height(_visible[step])); step++)
        {
            double end = step + 1 < _visible.Count ? _visible[step + 1].Time : _curve.LastTime;
            yield return new(_visible[step].Time, height(_visible[step]));
            yield return new(end, height(_visible[step]));
        }
    }
}
