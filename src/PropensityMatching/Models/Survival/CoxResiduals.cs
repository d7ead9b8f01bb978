using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Unweighted score residuals of a fitted Cox model, for one combination z of its covariates. See
/// <see cref="CoxRiskSets"/> for w, f and D. Every result is a new array.
/// </summary>
internal sealed class CoxResiduals
{
    private readonly CoxRegression _fit;
    private readonly double[] _covariate;

    // Weight × risk × z: by row, summed over each risk set, and summed over the rows that fail at each time.
    private readonly double[] _weighted;
    private readonly double[] _atRisk;
    private readonly double[] _failing;

    public CoxResiduals(CoxRegression fit, double[] combination)
    {
        _fit = fit;
        _covariate = new double[fit.Risks.Length];
        _weighted = new double[fit.Risks.Length];
        _atRisk = new double[fit.Grid.Count];
        _failing = new double[fit.Grid.Count];
        fit.Rows.Predict(combination, _covariate);
        Vectors.Multiply(fit.Weights, fit.Risks, _weighted);
        Vectors.Multiply(_weighted, _covariate, _weighted);
        fit.Grid.Tally(_weighted, _atRisk, _failing);
    }

    /// <summary>Residuals whose weighted sum is the first-order error of a combination of the coefficients.</summary>
    public static CoxResiduals ForInfluenceOn(CoxRegression fit, double[] combination)
    {
        double[] direction = [.. combination];
        fit.Information.Solve(direction);
        return new CoxResiduals(fit, direction);
    }

    /// <summary>∫ (z − z̄(t)) dM(t) for each row: H in Wang et al., equation 11.</summary>
    public double[] Score() => Integrate(Vectors.Filled(_fit.Grid.Count, 1));

    /// <summary>
    /// The score residuals of z × g(t), where g is the share of the events that came before t, centred so that
    /// estimating the constant effect of z does not move their sum (Grambsch and Therneau 1994).
    /// </summary>
    public double[] Trend()
    {
        double[] events = _fit.RiskSets.Events;
        double[] trend = new double[events.Length];
        double before = 0;
        for (int time = 0; time < trend.Length; time++)
        {
            trend[time] = before + (events[time] / 2);
            before += events[time];
        }

        double[] information = InformationByTime();
        Vectors.Rescale(trend, Vectors.Dot(trend, information) / Vectors.Sum(information), 1 / before, trend);
        return Integrate(trend);
    }

    /// <summary>∫ g(t) (z − z̄(t)) dM(t) for each row, given g at each event time.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Integrate(double[] timeWeights)
    {
        EventTimes grid = _fit.Grid;
        double[] hazard = new double[grid.Count + 1];
        double[] meanHazard = new double[grid.Count + 1];
        for (int time = 0; time < grid.Count; time++)
        {
            hazard[time + 1] = hazard[time] + (timeWeights[time] * _fit.RiskSets.At[time].Hazard);
            meanHazard[time + 1] = meanHazard[time] + (timeWeights[time] * MeanHazard(time));
        }

        double[] residuals = Arrays.Uninitialized<double>(_covariate.Length);
        for (int row = 0; row < residuals.Length; row++)
        {
            int entry = grid.EntryOf(row);
            int exit = grid.Exits[row];
            double expected =
                (_covariate[row] * (hazard[exit] - hazard[entry])) - (meanHazard[exit] - meanHazard[entry]);
            residuals[row] = -_fit.Risks[row] * expected;
            if (grid.IsEvent[row] && _fit.RiskSets.AtRisk[exit - 1] > 0)
            {
                residuals[row] += timeWeights[exit - 1] * AtEvent(row, exit - 1);
            }
        }

        return residuals;
    }

    // z − z̄ at a row's own event, and under Efron's rule the expectation that it was no longer at risk for.
    [MethodImpl(Lanes.Inline)]
    private double AtEvent(int row, int time)
    {
        CoxRiskSets riskSets = _fit.RiskSets;
        CoxRiskSets.Sums sums = riskSets.At[time];
        double z = _covariate[row];

        // A row without weight may fail alone. Matching variances still need its residual.
        double mean = riskSets.Events[time] == 0
            ? _atRisk[time] / riskSets.AtRisk[time]
            : ((sums.Hazard * _atRisk[time]) - (sums.LostHazard * _failing[time])) / riskSets.Events[time];
        return z - mean + (_fit.Risks[row] * ((z * sums.LostHazard) - LostMeanHazard(time)));
    }

    // Σ w × the variance of z in the risk set, over the steps of each time.
    private double[] InformationByTime()
    {
        int count = _fit.Grid.Count;
        double[] squares = new double[_weighted.Length];
        double[] squaresAtRisk = new double[count];
        double[] squaresFailing = new double[count];
        Vectors.Multiply(_weighted, _covariate, squares);
        _fit.Grid.Tally(squares, squaresAtRisk, squaresFailing);

        double[] information = new double[count];
        for (int time = 0; time < count; time++)
        {
            CoxRiskSets.Sums sums = _fit.RiskSets.At[time];
            information[time] =
                (sums.Hazard * squaresAtRisk[time])
                - (sums.LostHazard * squaresFailing[time])
                - (_atRisk[time] * MeanHazard(time))
                + (_failing[time] * LostMeanHazard(time));
        }

        return information;
    }

    // Σ w z̄ / D over the steps of a time.
    private double MeanHazard(int time) =>
        (_fit.RiskSets.At[time].Square * _atRisk[time]) - (_fit.RiskSets.At[time].LostSquare * _failing[time]);

    // Σ w f z̄ / D: the part that a failing row is no longer at risk for.
    private double LostMeanHazard(int time) =>
        (_fit.RiskSets.At[time].LostSquare * _atRisk[time]) - (_fit.RiskSets.At[time].TwiceLostSquare * _failing[time]);
}
