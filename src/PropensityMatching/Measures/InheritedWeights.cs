namespace PropensityMatching;

/// <summary>
/// The bias of giving donors their recipients' survey weights in place of their own. It arises when a donor's own
/// weight still predicts its outcome among rows that match alike (DuMouchel and Duncan 1983): when sampling depends on
/// the outcome, or on a covariate that is balanced only through the score.
/// </summary>
internal static class InheritedWeights
{
    public static BiasEstimate BiasOf(EffectMeasure measure, Contrast contrast)
    {
        double[] influence = contrast.Combine(value => measure.Linearize(value).Terms, measure.Values);
        double[] terms = Arrays.Zeroed<double>(influence.Length);
        foreach (int arm in Enumerable.Range(0, 2).Where(measure.Fit.Settings.Imputes))
        {
            AddTerms(measure.Fit, arm, influence, terms);
        }

        double bias = Vectors.Sum(terms);
        double byDesign = measure.Fit.Cohort.Survey!.VarianceOfTotal(Centred(terms), measure.Fit.Cohort.Weights);
        return new BiasEstimate(bias, Math.Sqrt(Math.Max(Vectors.Dot(terms, terms), byDesign)));
    }

    // A donor whose weight is u times that of its like should count u times. Among M donors that share by weight it
    // counts in proportion to u / (u + M − 1), and alone it counts once.
    private static void AddTerms(FittedSample fit, int arm, double[] influence, double[] terms)
    {
        Cohort cohort = fit.Cohort;
        double[] donors = cohort.Arms[arm];
        var model = new LeastSquares(RegressorsOf(fit, arm), fit.Sample.Execution);

        double[] Unexplained(double[] values)
        {
            double[] residuals = Arrays.Uninitialized<double>(values.Length);
            model.Fit(values, donors, residuals);
            Vectors.AddMultiple(values, -1, residuals, residuals);
            Vectors.Multiply(residuals, donors, residuals);
            return residuals;
        }

        double[] WithMeanOne(double[] values)
        {
            Vectors.Rescale(values, 0, cohort.ArmCounts[arm] / Vectors.Dot(values, donors), values);
            return values;
        }

        MatchedRows matches = fit.Weigher.Matches!;
        double others = matches.SharesByWeight ? matches.ByDonorArm[arm]!.TypicalDonorCount() - 1 : 0;
        double[] due = WithMeanOne(Array.ConvertAll(Unexplained(Array.ConvertAll(cohort.Weights, Math.Log)), Math.Exp));
        double[] given = WithMeanOne(Array.ConvertAll(due, relative => relative / (relative + others)));
        double received = Vectors.Dot(fit.Sample.Weights, donors) - Vectors.Dot(fit.Sample.TargetWeights, donors);
        double[] residuals = Unexplained(influence);
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] += received / cohort.ArmCounts[arm] * (given[row] - due[row]) * residuals[row];
        }
    }

    private static PowerSeries RegressorsOf(FittedSample fit, int arm) =>
        fit.Settings.Traits.UsesPropensityAlone
            ? ArmPolynomial.InScore(fit, fit.Scores.Propensity[0].For(arm).Scores, arm)
            : ArmPolynomial.Linear(fit, fit.Settings.Adjustment.MatchingVariables(fit.Cohort, fit.Scores, arm));

    private static double[] Centred(double[] terms)
    {
        double[] centred = Arrays.Uninitialized<double>(terms.Length);
        Vectors.Rescale(terms, Vectors.Sum(terms) / terms.Length, 1, centred);
        return centred;
    }
}
