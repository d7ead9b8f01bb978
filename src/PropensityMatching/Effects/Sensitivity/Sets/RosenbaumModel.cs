namespace PropensityMatching;

/// <summary>
/// Rosenbaum's bounds in matched sets. The least estimate is the effect at which the scores' excess over their largest
/// expectation is zero, and its limit the effect at which that excess is just significant.
/// </summary>
internal sealed class RosenbaumModel : BiasModel
{
    // A bound is sought up to this many first steps away, and found to this share of one.
    private const double Reach = 1e12;
    private const double Tolerance = 1e-9;

    private readonly FittedSample _fit;
    private readonly SetScores _scores;
    private readonly ScoredSets _higher;
    private readonly ScoredSets _lower;
    private readonly double _critical;

    public RosenbaumModel(Effect effect, AnalysisMethods methods, FittedSample fit, RowGroups sets, SetScores scores)
        : base(effect, methods)
    {
        _fit = fit;
        _scores = scores;
        _higher = new ScoredSets(sets, fit.Sample, scores.Values, sign: 1);
        _lower = new ScoredSets(sets, fit.Sample, scores.Values, sign: -1);
        _critical = Distributions.Quantile(1 - Tail, sets.Count - 1);
    }

    public override string Description =>
        $"Rosenbaum's bounds, for {_scores.Test}: two rows of a matched set differ in their odds of treatment by at "
        + "most a factor Γ";

    public override string[] References => _scores.AverageToEffect
        ? [Citations.RosenbaumBounds, Citations.GastwirthKriegerRosenbaum, Citations.Fogarty]
        : [Citations.RosenbaumBounds, Citations.GastwirthKriegerRosenbaum];

    private ScoredSets AwayFromNoEffect => IsAboveNoEffect ? _higher : _lower;

    public override HiddenBiasBounds At(double gamma, CancellationToken cancellation)
    {
        var execution = new Execution(_fit.Cohort.Execution.Threads, cancellation);
        Side higher = default;
        Side lower = default;
        execution.ForRows(_fit.Cohort.Count).Both(
            () => higher = SideOf(_higher, gamma, cancellation), () => lower = SideOf(_lower, gamma, cancellation));
        bool Lacks(Alternative open) => Methods.Alternative == open && _scores.AverageToEffect;
        return new HiddenBiasBounds
        {
            Gamma = gamma,
            Least = higher.Estimate,
            Greatest = -lower.Estimate,
            Lower = Lacks(Alternative.Less) ? double.NegativeInfinity : higher.Limit,
            Upper = Lacks(Alternative.Greater) ? double.PositiveInfinity : -lower.Limit,
            PValue = PValueOf(ofLess: lower.PValue, ofGreater: higher.PValue),
        };
    }

    public override double MarginOfEstimate(double gamma, CancellationToken cancellation) =>
        Margin(AwayFromNoEffect, gamma, effect: 0, critical: 0, cancellation);

    public override double MarginOfInterval(double gamma, CancellationToken cancellation) => _scores.AverageToEffect
        ? Margin(AwayFromNoEffect, gamma, effect: 0, _critical, cancellation)
        : Math.Log(Tail / Math.Max(1e-300, PValueOf(AwayFromNoEffect, gamma)));

    public override CovariateStrength[] Yardstick(CancellationToken cancellation) =>
        OmittedCovariates.Of(_fit, isBetweenRows: true, cancellation);

    private static double Margin(
        ScoredSets sets, double gamma, double effect, double critical, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        ScoredSets.Excess excess = sets.ExcessAt(gamma, effect);
        return excess.Mean - (critical * excess.Error);
    }

    private double PValueOf(ScoredSets sets, double gamma) =>
        _scores.AreEvents ? RandomizationBound.OfEvents(sets, gamma) : RandomizationBound.OfScores(sets, gamma);

    private Side SideOf(ScoredSets sets, double gamma, CancellationToken cancellation)
    {
        double pValue = PValueOf(sets, gamma);
        if (!_scores.AverageToEffect)
        {
            return new Side(double.NaN, double.NaN, pValue);
        }

        ScoredSets.Excess unbiased = sets.ExcessAt(gamma: 1, effect: 0);
        double step = unbiased.Error * (1 + (Math.Sqrt(sets.Count) * Math.Log(gamma) / 2));

        // The margin rises as the effect falls, so the search runs down from an effect that is not rejected.
        double LeastNotRejected(double start, double critical)
        {
            double Shortfall(double fall) => -Margin(sets, gamma, start - fall, critical, cancellation);
            double atStart = Shortfall(0);
            return step > 0 && atStart > 0
                ? start - Crossing.After(Shortfall, new(0, atStart), step, Reach * step, Tolerance * step)
                : start;
        }

        double least = LeastNotRejected(unbiased.Mean, critical: 0);
        return new Side(least, LeastNotRejected(least, _critical), pValue);
    }

    private readonly record struct Side(double Estimate, double Limit, double PValue);
}
