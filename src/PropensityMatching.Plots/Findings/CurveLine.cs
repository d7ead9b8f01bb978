using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace PropensityMatching;

/// <summary>One group's curve as it is drawn: that of one fit, or pooled over completed data sets.</summary>
/// <param name="Name">What the group is called.</param>
/// <param name="Curves">The curve in each data set.</param>
/// <param name="ConfidenceLevel">The level of their limits.</param>
internal sealed record CurveLine(string Name, SurvivalCurve[] Curves, double ConfidenceLevel)
{
    public double LastTime { get; } = Curves.Min(curve => curve.LastTime);

    public bool HasCompetingEvents => Curves[0].HasCompetingEvents;

    /// <summary>The curve after each time at which it steps.</summary>
    public IEnumerable<SurvivalPoint> Points => Curves is [var only]
        ? only.Points
        : Curves.SelectMany(curve => curve.Points).Select(point => point.Time)
            .Where(time => time <= LastTime).Distinct().Order().Select(At);

    /// <summary>The rows at risk that have weight, each counted once; the mean over data sets.</summary>
    public double AtRisk(double time) => Math.Round(Curves.Average(curve => curve.AtRisk(time).Used));

    public SurvivalPoint At(double time) =>
        Curves is [var only] ? only.At(time) : Pool(Array.ConvertAll(Curves, curve => curve.At(time)));

    /// <summary>The area below the curve of survival.</summary>
    public double AreaTo(double tau)
    {
        double area = tau;
        double survival = 1;
        foreach (SurvivalPoint point in Points.TakeWhile(point => point.Time < tau))
        {
            area -= (survival - point.Survival) * (tau - point.Time);
            survival = point.Survival;
        }

        return area;
    }

    private static double LogLog(double survival) => Math.Log(-Math.Log(survival));

    // The mean of the curves, as a pooled risk is, with limits from Rubin's rules on the log-log scale.
    private SurvivalPoint Pool(SurvivalPoint[] points)
    {
        double survival = points.Average(point => point.Survival);
        var pooled =
            new SurvivalPoint { Time = points[0].Time, Survival = survival, Lower = survival, Upper = survival };
        SurvivalPoint[] inside = Array.FindAll(points, point => point.Survival is > 0 and < 1);
        if (inside.Length == 0)
        {
            return pooled;
        }

        // Each error is read back from its limits, so that it keeps any allowance for few degrees of freedom.
        double probability = (1 + ConfidenceLevel) / 2;
        double normal = Normal.InvCDF(0, 1, probability);
        double within = inside.Average(point => Math.Pow((LogLog(point.Survival) - LogLog(point.Upper)) / normal, 2));
        double between = (1 + (1.0 / points.Length)) * points.Select(point => point.Survival).Variance()
            / Math.Pow(survival * Math.Log(survival), 2);
        double freedom = (points.Length - 1) * Math.Pow(1 + (within / between), 2);
        double critical = freedom < 1000 ? StudentT.InvCDF(0, 1, freedom, probability) : normal;
        double reach = Math.Exp(critical * Math.Sqrt(within + between));
        return pooled with { Lower = Math.Pow(survival, reach), Upper = Math.Pow(survival, 1 / reach) };
    }
}
