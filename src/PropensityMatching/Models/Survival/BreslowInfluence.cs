namespace PropensityMatching;

/// <summary>
/// Carries the derivatives of an estimate back through a fitted cumulative hazard, to the weights that it was fitted
/// with. Each step of the hazard is the weight of the events over the weighted risk of the rows at risk.
/// </summary>
internal static class BreslowInfluence
{
    /// <summary>The derivative in each row's weight through a Cox fit with Breslow ties, in a new array.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="inHazard">The derivative in the baseline cumulative hazard after 0, 1, 2… event times.</param>
    /// <param name="inLinear">That in each row's linear predictor, with the baseline held fixed; overwritten.</param>
    /// <param name="inCoefficients">Any further derivative in the coefficients.</param>
    public static double[] OfModel(CoxRegression fit, double[] inHazard, double[] inLinear, double[]? inCoefficients)
    {
        RiskSlopes slopes = SlopesOfSteps(fit.RiskSets.AtRisk, fit.RiskSets.Events, inHazard);
        double[] terms = WhileAtRisk(fit.Grid, slopes);
        Vectors.Multiply(terms, fit.Risks, terms);
        for (int row = 0; row < terms.Length; row++)
        {
            inLinear[row] += fit.Weights[row] * terms[row];
        }

        AddAtEvents(fit.Grid, slopes, terms);
        fit.Rows.SumMoments(inLinear, weights: null);
        double[] gradient = [.. fit.Rows.Gradient];
        Vectors.AddMultiple(gradient, 1, inCoefficients ?? new double[gradient.Length], gradient);
        Vectors.AddMultiple(terms, 1, CoxResiduals.ForInfluenceOn(fit, gradient).Score(), terms);
        return terms;
    }

    /// <summary>The same through a hazard without covariates, given its tallies.</summary>
    public static double[] OfNelsonAalen(EventTimes grid, double[] atRisk, double[] events, double[] inHazard)
    {
        RiskSlopes slopes = SlopesOfSteps(atRisk, events, inHazard);
        double[] terms = WhileAtRisk(grid, slopes);
        AddAtEvents(grid, slopes, terms);
        return terms;
    }

    private static RiskSlopes SlopesOfSteps(double[] atRisk, double[] events, double[] inHazard)
    {
        var slopes = new RiskSlopes(atRisk.Length);
        double inStep = 0;
        for (int time = atRisk.Length - 1; time >= 0; time--)
        {
            inStep += inHazard[time + 1];
            if (atRisk[time] > 0)
            {
                slopes.Events[time] = inStep / atRisk[time];
                slopes.AtRisk[time] = -slopes.Events[time] * events[time] / atRisk[time];
            }
        }

        return slopes;
    }

    private static double[] WhileAtRisk(EventTimes grid, RiskSlopes slopes)
    {
        double[] cumulative = slopes.CumulativeAtRisk();
        double[] terms = Arrays.Uninitialized<double>(grid.Exits.Length);
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] = cumulative[grid.Exits[row]] - cumulative[grid.EntryOf(row)];
        }

        return terms;
    }

    private static void AddAtEvents(EventTimes grid, RiskSlopes slopes, double[] terms)
    {
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] += grid.IsEvent[row] ? slopes.Events[grid.Exits[row] - 1] : 0;
        }
    }
}
