namespace PropensityMatching;

/// <summary>
/// Score tests for adding x × g(t) to a fitted Cox model, where g is one minus the Kaplan–Meier curve (Grambsch and
/// Therneau 1994). With I(h) the information under time weights h, the score's variance is I(g²) − I(g) I⁻¹ I(g).
/// The robust form takes instead the residuals of x × g(t), less what the residuals of the model explain.
/// </summary>
internal static class ProportionalityTests
{
    /// <summary>The test of each term in turn, and then that of all together.</summary>
    public static ChiSquareTest[] Of(CoxFit fit)
    {
        CoxRegression solver = fit.Solver;
        double[] trend = Trend(fit);
        double[][] columns = [.. Enumerable.Range(0, fit.Units.Length).Select(column => AsRegressors(fit, column))];

        solver.SumMoments(trend);
        double[] scores = Array.ConvertAll(columns, column => Vectors.Dot(column, solver.Rows.Gradient));
        double[][] cross = Array.ConvertAll(columns, column => InformationTimes(solver, column));
        double[][] explained = Array.ConvertAll(cross, fit.Solved);

        double[] Residuals(int index)
        {
            double[] residuals = new CoxResiduals(solver, columns[index]).Integrate(trend);
            Vectors.AddMultiple(residuals, -1, new CoxResiduals(solver, explained[index]).Score(), residuals);
            return residuals;
        }

        double[] ModelBasedRow(int index)
        {
            double[] total = InformationTimes(solver, columns[index]);
            double With(double[] other, int at) => Vectors.Dot(other, total) - Vectors.Dot(cross[at], explained[index]);
            return [.. columns.Select(With)];
        }

        int[] all = [.. Enumerable.Range(0, columns.Length)];
        if (!fit.Model.IsRobust)
        {
            solver.SumMoments(Array.ConvertAll(trend, value => value * value));
        }

        double[][] covariance =
            fit.Model.IsRobust ? fit.Rows.Covariance(all.Select(Residuals)) : [.. all.Select(ModelBasedRow)];
        int[] kept = [.. all.Where(column => !fit.IsDropped(column))];
        ILookup<int, int> columnsOfTerm = kept.ToLookup(column => fit.Design.Matrix.AllColumns[column].Term);
        return
        [
            .. fit.Model.Formula.Terms.Select((term, index) =>
                ChiSquareTest.Of(term, scores, covariance, [.. columnsOfTerm[index]])),
            ChiSquareTest.Of("Proportional hazards", scores, covariance, kept),
        ];
    }

    // Starting from zero at the first event makes the trend vanish, exactly, when all events tie.
    private static double[] Trend(CoxFit fit)
    {
        var table = new RiskTable(fit.Rows.FollowUp, fit.Rows.Indexes);
        double[] before = new ProductLimit(table).Fit(fit.Rows.Weights).Survival;
        IEnumerable<int> places = fit.Strata?.PooledPlaces ?? Enumerable.Range(0, table.Count);
        return [.. places.Select(place => 1 - before[place])];
    }

    // The solver's coefficients that give this column 1 and the others 0. A regressor involves no later column.
    private static double[] AsRegressors(CoxFit fit, int column)
    {
        double[] coefficients = new double[fit.Units.Length + 1];
        for (int other = column; other >= 0; other--)
        {
            double own = fit.Units[other][other + 1];
            double lacking = (other == column ? 1 : 0) - Vectors.Dot(fit.Units[other], coefficients);
            coefficients[other + 1] = own == 0 ? 0 : lacking / own;
        }

        return coefficients;
    }

    private static double[] InformationTimes(CoxRegression solver, double[] vector)
    {
        ReadOnlySpan<double> lower = solver.Rows.Curvature;
        int size = vector.Length;
        double[] product = new double[size];
        for (int row = 1; row < size; row++)
        {
            for (int column = 1; column < size; column++)
            {
                product[row] += lower[(Math.Max(row, column) * size) + Math.Min(row, column)] * vector[column];
            }
        }

        return product;
    }
}
