namespace PropensityMatching;

/// <summary>
/// The bias of giving donors their recipients' survey weights in place of their own. It arises when a donor's own
/// weight still predicts its outcome, given the covariates (DuMouchel and Duncan 1983).
/// </summary>
internal static class InheritedWeights
{
    public static BiasEstimate BiasOf(EffectMeasure measure, Contrast contrast)
    {
        FittedSample fit = measure.Fit;
        Cohort cohort = fit.Cohort;
        int donorArm = fit.Settings.Imputes(Cohort.Control) ? Cohort.Control : Cohort.Treated;
        double[] donors = cohort.Arms[donorArm];
        ScoreFit propensity = fit.Scores.Propensity[0];
        Regressors regressors = propensity.Equations is null
            ? ArmPolynomial.InScore(fit, propensity.Scores, donorArm)
            : propensity.Design!.Regressors;
        var model = new LeastSquares(regressors, cohort.Execution);

        double[] Unexplained(double[] values)
        {
            double[] residuals = Arrays.Uninitialized<double>(values.Length);
            model.Fit(values, donors, residuals);
            Vectors.AddMultiple(values, -1, residuals, residuals);
            Vectors.Multiply(residuals, donors, residuals);
            return residuals;
        }

        // Under their own weights the donors' residuals would have this mean, and without them they have none.
        double[] terms = Unexplained(contrast.Combine(value => measure.Linearize(value).Terms, measure.Values));
        Vectors.Multiply(terms, Unexplained(cohort.Weights), terms);
        double scale = -Vectors.Dot(fit.Sample.Weights, donors) / Vectors.Dot(cohort.Weights, donors);
        return new BiasEstimate(scale * Vectors.Sum(terms), Math.Abs(scale) * Math.Sqrt(Vectors.Dot(terms, terms)));
    }
}
