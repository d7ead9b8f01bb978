using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Unweighted score residuals of a fitted Cox model, for one combination z of its covariates.</summary>
internal sealed class CoxResiduals
{
    private readonly CoxRegression _fit;
    private readonly double[] _covariate;
    private readonly double[] _weighted;
    private readonly double[] _atRisk;
    private readonly double[] _failing;

    public CoxResiduals(CoxRegression fit, double[] combination)
    {
        (_fit, _covariate, _weighted) = (fit, new double[fit.Risks.Length], new double[fit.Risks.Length]);
        (_atRisk, _failing) = (new double[fit.Grid.Count], new double[fit.Grid.Count]);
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
        int count = _fit.Grid.Count;
        double[] squares = new double[_weighted.Length],
            atRisk = new double[count],
            failing = new double[count];
        Vectors.Multiply(_weighted, _covariate, squares);
        _fit.Grid.Tally(squares, atRisk, failing);

        double[] trend = new double[count],
            information = new double[count];
        double before = 0;
        for (int time = 0; time < count; time++)
        {
            CoxRiskSets.Sums sums = _fit.RiskSets.At[time];
            information[time] =
                (sums.Hazard * atRisk[time])
                - (sums.LostHazard * failing[time])
                - (_atRisk[time] * MeanHazard(time))
                + (_failing[time] * LostMeanHazard(time));
            trend[time] = before + (_fit.RiskSets.Events[time] / 2);
            before += _fit.RiskSets.Events[time];
        }

        Vectors.Rescale(trend, Vectors.Dot(trend, information) / Vectors.Sum(information), 1 / before, trend);
        return Integrate(trend);
    }

    [MethodImpl(Lanes.Hot)]
    private double[] Integrate(double[] timeWeights)
    {
        (EventTimes grid, CoxRiskSets riskSets) = (_fit.Grid, _fit.RiskSets);
        double[] hazard = new double[grid.Count + 1],
            meanHazard = new double[grid.Count + 1];
        for (int time = 0; time < grid.Count; time++)
        {
            hazard[time + 1] = hazard[time] + (timeWeights[time] * riskSets.At[time].Hazard);
            meanHazard[time + 1] = meanHazard[time] + (timeWeights[time] * MeanHazard(time));
        }

        double[] residuals = Arrays.Zeroed<double>(_covariate.Length);
        for (int row = 0; row < residuals.Length; row++)
        {
            (int span, double z, double risk) = (grid.Spans[row], _covariate[row], _fit.Risks[row]);
            residuals[row] = -risk * ((z * hazard[span]) - meanHazard[span]);
            if (grid.IsEvent[row] && riskSets.AtRisk[span - 1] > 0)
            {
                int time = span - 1;
                CoxRiskSets.Sums sums = riskSets.At[time];

                // A row without weight may fail alone. Matching variances still need its residual.
                double mean =
                    riskSets.Events[time] == 0
                        ? _atRisk[time] / riskSets.AtRisk[time]
                        : ((sums.Hazard * _atRisk[time]) - (sums.LostHazard * _failing[time])) / riskSets.Events[time];
                residuals[row] +=
                    timeWeights[time] * (z - mean + (risk * ((z * sums.LostHazard) - LostMeanHazard(time))));
            }
        }

        return residuals;
    }

    // Σ w z̄ / D over the steps of a time.
    private double MeanHazard(int time) =>
        (_fit.RiskSets.At[time].Square * _atRisk[time]) - (_fit.RiskSets.At[time].LostSquare * _failing[time]);

    // Σ w f z̄ / D: the part that a failing row is no longer at risk for.
    private double LostMeanHazard(int time) =>
        (_fit.RiskSets.At[time].LostSquare * _atRisk[time]) - (_fit.RiskSets.At[time].TwiceLostSquare * _failing[time]);
}
