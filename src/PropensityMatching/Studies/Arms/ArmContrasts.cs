namespace PropensityMatching;

/// <summary>
/// One effect in every pair of arms, on the scale of its interval, and how those estimates vary together. A pair's
/// effect is the difference of two arms' values, so the variances alone give every covariance:
/// Cov(j − b, k − b) = (Var(j − b) + Var(k − b) − Var(j − k)) / 2. For hazard ratios that holds nearly, not exactly.
/// </summary>
internal sealed class ArmContrasts
{
    // An interval this much longer than Wald's, as with few events, shows that Wald's test does not hold.
    private const double LargestDeparture = 1.15;

    private readonly Effect[] _effects;
    private readonly (int First, int Second)[] _pairs;
    private readonly AnalysisMethods _methods;

    // Each arm against the most precise one, so that nothing depends on the caller's reference.
    private readonly double[] _estimates;
    private readonly double[] _covariance;
    private readonly Cholesky _factor;

    public ArmContrasts(Effect[] effects, (int First, int Second)[] pairs, AnalysisMethods methods)
    {
        _effects = effects;
        _pairs = pairs;
        _methods = methods;

        int count = pairs.Max(pair => pair.First) + 1;
        double[][] estimates = Vectors.Zeros(count, count);
        double[][] variances = Vectors.Zeros(count, count);
        foreach (((int first, int second), Effect effect) in pairs.Zip(effects))
        {
            estimates[first][second] = RubinsRules.EstimateOf(effect);
            estimates[second][first] = -estimates[first][second];
            variances[first][second] = variances[second][first] = Math.Pow(RubinsRules.ErrorOf(effect), 2);
        }

        int basis = Enumerable.Range(0, count).MinBy(arm => variances[arm].Sum());
        _estimates = Array.ConvertAll(estimates, ofArm => ofArm[basis]);
        _covariance =
        [
            .. from first in Enumerable.Range(0, count)
               from second in Enumerable.Range(0, count)
               select (variances[first][basis] + variances[second][basis] - variances[first][second]) / 2,
        ];
        _factor = new Cholesky(count);
        _factor.Factor(_covariance);
    }

    private int ArmCount => _estimates.Length;

    private double DegreesOfFreedom => 1 / _effects.Average(effect => 1 / effect.DegreesOfFreedom);

    private bool IsRegular =>
        _estimates.Concat(_covariance).All(double.IsFinite)
        && Enumerable.Range(0, ArmCount).Count(_factor.IsSkipped) == 1;

    /// <summary>
    /// The p-value of the same value in all arms, by Wald's statistic W on q = K − 1 differences. With their covariance
    /// on η degrees of freedom, W(η − q + 1) / (ηq) follows F on q and η − q + 1. Where Wald's test does not hold it is
    /// the least of the pairs' simultaneous p-values.
    /// </summary>
    public double OverallPValue()
    {
        int count = ArmCount - 1;
        double freedom = DegreesOfFreedom - count + 1;
        if (count > 1 && IsRegular && freedom >= 1 && _effects.All(IsNearlyWald))
        {
            double[] whitened = [.. _estimates];
            _factor.Whiten(whitened);
            double shrinkage = 1 - ((count - 1) / DegreesOfFreedom);
            return Distributions.FUpperTail(shrinkage * Vectors.Dot(whitened, whitened) / count, count, freedom);
        }

        double[] tested = [.. _effects.Select(TwoSidedPValue).Where(double.IsFinite)];
        return tested.Length == 0 ? double.NaN : Largest(Alternative.TwoSided).TailFor(tested.Min());
    }

    /// <summary>The effects, with limits that all hold at once, and p-values that allow for their number.</summary>
    public Effect[] Simultaneous()
    {
        LargestOfNormals largest = Largest(_methods.Alternative);
        double level = 1 - largest.SingleTailFor(1 - _methods.ConfidenceLevel);
        return Array.ConvertAll(_effects, effect =>
        {
            if (effect.Basis.Interval is not Interval interval || double.IsNaN(effect.PValue))
            {
                return effect;
            }

            Effect wider = interval.ToComparison(effect.Name, level, _methods.Alternative);
            wider = effect.IsRatio ? wider.Exponentiate(effect.Name) : wider;
            return effect with { Lower = wider.Lower, Upper = wider.Upper, PValue = largest.TailFor(effect.PValue) };
        });
    }

    /// <summary>The least-squares slope of the arms' values on their doses. An arm without one is left out.</summary>
    public Effect Trend(double?[] doses, string name)
    {
        double mean = doses.Average()!.Value;
        double[] loadings = Array.ConvertAll(doses, dose => (dose - mean) ?? 0);
        Vectors.Rescale(loadings, 0, 1 / Vectors.Dot(loadings, loadings), loadings);

        double variance = loadings.Select((loading, arm) =>
            loading * Vectors.Dot(loadings, _covariance.AsSpan(arm * ArmCount, ArmCount))).Sum();
        Effect slope = new WaldInterval(Vectors.Dot(loadings, _estimates), Math.Sqrt(variance), DegreesOfFreedom)
            .ToComparison(name, _methods.ConfidenceLevel, _methods.Alternative);
        return (_effects[0].IsRatio ? slope.Exponentiate(name) : slope) with { Key = _effects[0].Key };
    }

    private static double TwoSidedPValue(Effect effect) => double.IsNaN(effect.PValue)
        ? double.NaN
        : effect.Basis.Interval!.ToComparison("", 0.95, Alternative.TwoSided).PValue;

    private static bool IsNearlyWald(Effect effect)
    {
        const double Tail = 0.025;
        Interval interval = effect.Basis.Interval!;
        double ofWald = 2 * interval.Error * WaldInterval.CriticalValue(Tail, interval.DegreesOfFreedom);
        return interval.Limit(Side.Upper, Tail) - interval.Limit(Side.Lower, Tail) < LargestDeparture * ofWald;
    }

    // Where the covariance is unknown, the arms are taken as independent and equally precise, as in Tukey's method.
    private LargestOfNormals Largest(Alternative alternative)
    {
        bool isRegular = IsRegular;
        double[][] columns = Vectors.Zeros(ArmCount, ArmCount);
        for (int source = 0; source < ArmCount; source++)
        {
            columns[source][source] = 1;
            if (isRegular)
            {
                _factor.Correlate(columns[source]);
            }
        }

        columns = Array.FindAll(columns, column => Vectors.Dot(column, column) > 0);
        double[][] loadings = Array.ConvertAll(
            _pairs, pair => Array.ConvertAll(columns, column => column[pair.First] - column[pair.Second]));
        return new LargestOfNormals(loadings, isTwoSided: alternative == Alternative.TwoSided);
    }
}
