namespace PropensityMatching;

/// <summary>
/// Each arm's mean from weighted least squares on treatment and covariates, averaged over the target population. The
/// covariates are the design's, or without one the propensity score. With censoring weights it is Tian's regression.
/// </summary>
internal sealed class RegressionMeasure : EffectMeasure
{
    private const int Treatment = 1;
    private const int Score = 2;

    private readonly double[] _outcomes;
    private readonly ModelDesign? _design;
    private readonly CensoringWeights? _censoring;
    private readonly LeastSquares _model;
    private readonly double[] _treatmentUnits;
    private readonly double[] _predictions;

    public RegressionMeasure(FittedSample fit, double[] outcomes, ModelDesign? design, CensoringWeights? censoring)
        : base(fit, 2)
    {
        (_outcomes, _design, _censoring, _predictions) = (
            outcomes,
            design,
            censoring,
            Arrays.Zeroed<double>(Cohort.Count));
        Regressors regressors = design is null
            ? new PowerSeries([Cohort.Arms[Cohort.Treated], fit.Scores.Propensity[0].Means], degree: 1, [], Cohort.Count)
            : design.Regressors;
        (_model, _treatmentUnits) = (
            new LeastSquares(regressors, Sample.Execution),
            regressors.ToOriginalUnits(Treatment));
    }

    public override void Evaluate()
    {
        _model.Fit(_outcomes, _censoring?.Weigh() ?? Sample.Weights, _predictions);
        double effect = _model.Gram.IsSkipped(Treatment)
            ? double.NaN
            : Vectors.Dot(_treatmentUnits, _model.Coefficients);
        double[] targets = Sample.TargetWeights;
        Values[Cohort.Control] =
            (Vectors.Dot(targets, _predictions) - (effect * Vectors.Dot(targets, Cohort.Arms[Cohort.Treated])))
            / Vectors.Sum(targets);
        Values[Cohort.Treated] = Values[Cohort.Control] + effect;
    }

    public override EffectMeasure For(FittedSample replica) =>
        new RegressionMeasure(replica, _outcomes, _design, _censoring?.For(replica.Sample));

    public override void Review(List<StudyWarning> warnings) =>
        _design?.WarnOfAliased(_model.Gram.IsSkipped, "outcome regression", warnings);

    public override Influence Linearize(int value)
    {
        int arm = value;
        (double[] targets, double[] treated) = (Sample.TargetWeights, Cohort.Arms[Cohort.Treated]);
        double total = Vectors.Sum(targets),
            effect = Values[Cohort.Treated] - Values[Cohort.Control];

        // The arm's mean is the target's mean regressors, with treatment set to the arm, times the coefficients.
        double[] direction = new double[_model.Coefficients.Length],
            loadings = Arrays.Zeroed<double>(Cohort.Count);
        _model.Rows.SumMoments(targets, null);
        Vectors.Rescale(_model.Rows.Gradient, 0, 1 / total, direction);
        Vectors.AddMultiple(direction, arm - (Vectors.Dot(targets, treated) / total), _treatmentUnits, direction);
        _model.Gram.Solve(direction);
        _model.Rows.Predict(direction, loadings);

        double[] terms = Arrays.Zeroed<double>(Cohort.Count),
            targetTerms = Arrays.Zeroed<double>(Cohort.Count);
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] = loadings[row] * (_outcomes[row] - _predictions[row]);
            targetTerms[row] = (_predictions[row] + (effect * (arm - treated[row])) - Values[arm]) / total;
        }

        return new Influence(_censoring?.Linearize(terms) ?? terms, targetTerms)
        {
            Others = _design is null
                ? [new Dependence(Fit.Scores.Propensity[0].Means, ScoreTerms(direction, loadings, total))]
                : [],
        };
    }

    private double[] ScoreTerms(double[] direction, double[] loadings, double targetTotal)
    {
        double[] units = _model.Rows.Regressors.ToOriginalUnits(Score),
            terms = Arrays.Zeroed<double>(Cohort.Count);
        double slope = Vectors.Dot(units, _model.Coefficients),
            loadingSlope = Vectors.Dot(units, direction);
        for (int row = 0; row < terms.Length; row++)
        {
            terms[row] =
                (
                    Sample.Weights[row]
                    * ((loadingSlope * (_outcomes[row] - _predictions[row])) - (loadings[row] * slope))
                ) + (slope * Sample.TargetWeights[row] / targetTotal);
        }

        return terms;
    }
}
