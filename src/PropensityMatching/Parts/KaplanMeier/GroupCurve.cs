namespace PropensityMatching;

/// <summary>The fitted curve of some rows, and the estimates that are read from it.</summary>
internal sealed class GroupCurve
{
    private readonly PartSettings _settings;
    private readonly CurveRows _rows;
    private readonly double[] _variances;

    public GroupCurve(PartSettings settings, CurveRows rows)
    {
        _settings = settings;
        _rows = rows;
        Fit = new ProductLimit(new RiskTable(rows.FollowUp, rows.Indexes)).Fit(rows.Weights);
        _variances = UsesGreenwood
            ? CurveVariances.Greenwood(Fit)
            : CurveVariances.Robust(Fit, rows.Weights, rows.Clusters);
        Curve = new SurvivalCurve(new CurveErrors(Fit, rows.Weights, _variances), settings.ConfidenceLevel);
    }

    public ProductLimit Fit { get; }

    public SurvivalCurve Curve { get; }

    public bool UsesGreenwood =>
        _settings is { Weights: null, FollowUp.HasCompetingEvents: false } && _rows.Clusters is null;

    public Effect Quantile(double probability)
    {
        var quantile = new CurveQuantile(Fit, _variances, probability);
        string name = probability == 0.5 ? "Median" : CurveQuantile.NameOf(probability);
        double variance =
            quantile.IsReached ? Math.Pow(quantile.TimePerRisk, 2) * _variances[quantile.Steps] : double.NaN;
        return Curve.WithInvertedLimits(
            Level(quantile.IsReached ? name : $"{name} (not reached)", quantile.Time, variance), probability);
    }

    public Effect RestrictedMean(double tau)
    {
        Curve.RequireKnown(tau, nameof(tau));
        RiskSlopes slopes = Fit.SlopesOfArea(tau);
        double variance = UsesGreenwood ? CurveVariances.Greenwood(Fit.Table, slopes) : RobustVariance(slopes);
        return Curve.HasCompetingEvents
            ? Level($"Time lost by {Phrases.Exact(tau)}", tau - Fit.Area(tau), variance)
            : Level($"Restricted mean to {Phrases.Exact(tau)}", Fit.Area(tau), variance);
    }

    private Effect Level(string name, double estimate, double variance) =>
        _settings.Summarize(name, estimate, variance, double.PositiveInfinity) with { PValue = double.NaN };

    private double RobustVariance(RiskSlopes slopes)
    {
        double[] terms = Fit.Table.Influence(slopes);
        Vectors.Multiply(terms, _rows.Weights, terms);
        double[] totals = _rows.Clusters?.Totals(terms) ?? terms;
        return Vectors.Dot(totals, totals);
    }
}
