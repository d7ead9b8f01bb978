namespace PropensityMatching;

/// <summary>An estimate of the bias that an adjustment leaves, with the standard error of that estimate.</summary>
internal readonly record struct BiasEstimate(double Bias, double Error);

/// <summary>
/// Estimates the imbalance that matters: that of the predicted outcome. The influence is regressed in each arm on the
/// score and on any terms found imbalanced, and the predictions are summed under the arm's weights and the target's.
/// </summary>
internal sealed class ResidualConfounding
{
    // In standard errors. Scores balanced this well cannot leave a bias that matters, and are spared the regression.
    private const double NegligibleGap = 0.1;

    private readonly EffectMeasure _measure;
    private readonly ArmRegression?[] _regressions;
    private readonly ArmRegression?[] _corrections;

    // Each arm's weights, less the target's on the same scale.
    private readonly double[][] _excesses;

    private ResidualConfounding(
        EffectMeasure measure, double[][] excesses, ArmRegression?[] regressions, bool isCorrected)
    {
        _measure = measure;
        _excesses = excesses;
        _regressions = regressions;
        _corrections = isCorrected ? ArmRegression.OnMatchingVariables(measure.Fit) : [null, null];
    }

    /// <summary>The check for a measure; null if nothing is imbalanced enough to need one.</summary>
    public static ResidualConfounding? Of(EffectMeasure measure, Imbalance[] imbalances, bool isCorrected)
    {
        FittedSample fit = measure.Fit;
        ScoreFit? ScoreOf(int arm) =>
            fit.Scores.Propensity.FirstOrDefault()?.For(arm) ?? fit.Scores.Prognostic[arm].FirstOrDefault();
        bool ScoresDiffer(int arm) =>
            !isCorrected
            && fit.Settings.Imputes(arm)
            && ScoreOf(arm) is ScoreFit score
            && Differs(fit.Sample, arm, score.Scores);

        if (imbalances.Length == 0 && !ScoresDiffer(Cohort.Control) && !ScoresDiffer(Cohort.Treated))
        {
            return null;
        }

        // Beside a square or product the columns themselves belong in the regression, if there is room for them.
        double[][] covariates = imbalances.Length > 0 ? Covariates(fit) : [];
        double[][] terms = [.. imbalances.Select(imbalance => imbalance.Values), .. covariates];

        // A straight line in the score, since a curve is too noisy where the bias arises: beyond an arm's range. It
        // comes last, so that it is what is dropped if the columns explain it.
        Regressors RegressorsOf(int arm) =>
            ArmPolynomial.Linear(fit, ScoreOf(arm) is ScoreFit score ? [.. terms, score.Scores] : terms);

        ArmRegression?[] regressions = ArmRegression.OfImputedArms(fit.Sample, RegressorsOf);
        double[][] excesses = [ExcessOf(fit, Cohort.Control), ExcessOf(fit, Cohort.Treated)];
        return new ResidualConfounding(measure, excesses, regressions, isCorrected);
    }

    /// <summary>The bias of a contrast whose influence terms are given.</summary>
    public BiasEstimate BiasOf(Contrast contrast)
    {
        double[] influence = contrast.Combine(value => _measure.Linearize(value).Terms, _measure.Values);
        double[] unexplained = Arrays.Uninitialized<double>(influence.Length);
        double bias = 0;
        double variance = 0;
        for (int arm = 0; arm < 2; arm++)
        {
            if (_regressions[arm] is ArmRegression regression)
            {
                // Bias correction has already taken off what its own regression explains.
                influence.CopyTo(unexplained, 0);
                if (_corrections[arm] is ArmRegression correction)
                {
                    Vectors.AddMultiple(influence, -1, correction.Fit(influence), unexplained);
                }

                bias += Vectors.Dot(_excesses[arm], regression.Fit(unexplained));
                double[] terms = regression.EquationsOf(unexplained).TermsOf(_excesses[arm]);
                variance += Vectors.Dot(terms, terms);
            }
        }

        return new BiasEstimate(bias, Math.Sqrt(variance));
    }

    // Rows that the score separates have a warning of their own, and no regression can speak for them.
    private static double[] ExcessOf(FittedSample fit, int arm)
    {
        double[] excess = fit.Sample.WeightsOf(arm, Arrays.Uninitialized<double>(fit.Cohort.Count));
        double[] targets = [.. fit.Sample.TargetWeights];
        double[] scores = fit.Scores.Propensity is [{ HasEquations: true } propensity, ..] ? propensity.Means : [];
        for (int row = 0; row < scores.Length; row++)
        {
            if (Separation.IsCertain(scores[row]))
            {
                excess[row] = targets[row] = 0;
            }
        }

        Vectors.AddMultiple(excess, -Vectors.Sum(excess) / Vectors.Sum(targets), targets, excess);
        return excess;
    }

    private static bool Differs(SampleWeights sample, int arm, double[] scores)
    {
        var moments = new ArmMoments(sample.Weights, sample.Cohort.Arms[arm]);
        double ofTarget = Vectors.Dot(sample.TargetWeights, scores) / Vectors.Sum(sample.TargetWeights);
        double gap = (moments.MeanAndVariance(scores).Mean - ofTarget) * Standardization.Of(scores).Scale;
        return Math.Abs(gap) * Math.Sqrt(moments.EffectiveSize) > NegligibleGap;
    }

    private static double[][] Covariates(FittedSample fit)
    {
        const int RowsForEachColumn = 10;
        DesignColumn[] columns = fit.Settings.Formulas.Select(fit.Cohort.DesignOf).FirstOrDefault()?.AllColumns ?? [];
        double[][] dense = [.. columns.Where(column => !column.IsSparse).Select(column => column.Dense)];
        return dense.Length * RowsForEachColumn <= fit.Cohort.ArmCounts.Min() ? dense : [];
    }
}
