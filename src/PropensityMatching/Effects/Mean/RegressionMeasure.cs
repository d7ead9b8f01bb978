namespace PropensityMatching;

/// <summary>
/// Each arm's mean by standardization: Σ tμ(arm) / Σ t, where μ is a regression on treatment and covariates, or on
/// treatment and the propensity score. With censoring weights it is Tian's regression.
/// </summary>
internal sealed class RegressionMeasure : EffectMeasure
{
    private const int Score = 2;

    private readonly CensoringWeights? _censoring;
    private readonly OutcomeModel _model;
    private readonly double[] _predictions;

    /// <summary>For a design that starts with the treatment, or with none for a regression on the score.</summary>
    public RegressionMeasure(FittedSample fit, double[] outcomes, ModelDesign? design, CensoringWeights? censoring)
        : this(fit, outcomes, design is null ? OnScore(fit) : OutcomeDesign.Of(design), censoring, full: null)
    {
    }

    public RegressionMeasure(FittedSample fit, double[] outcomes, OutcomeDesign design)
        : this(fit, outcomes, design, censoring: null, full: null)
    {
    }

    private RegressionMeasure(
        FittedSample fit, double[] outcomes, OutcomeDesign design, CensoringWeights? censoring, OutcomeModel? full)
        : base(fit, 2)
    {
        _censoring = censoring;
        _model = new OutcomeModel(Sample, design, outcomes, full);
        _predictions = Arrays.Zeroed<double>(Cohort.Count);
    }

    public override IFittedStep[] Steps => [_model];

    private bool IsOnScore => _model.Design.Named is null;

    public override void Evaluate()
    {
        _model.Fit(_censoring?.Weigh() ?? Sample.Weights);
        for (int arm = 0; arm < 2; arm++)
        {
            _model.PredictUnder(arm, _predictions);
            Values[arm] = Vectors.Dot(Sample.TargetWeights, _predictions) / Vectors.Sum(Sample.TargetWeights);
        }
    }

    public override EffectMeasure For(FittedSample replica) => new RegressionMeasure(
        replica,
        _model.Outcomes,
        IsOnScore ? OnScore(replica) : _model.Design,
        _censoring?.For(replica.Sample),
        _model);

    public override void Review(List<StudyWarning> warnings) => _model.Review(warnings);

    // A row's weight moves the coefficients by I⁻¹x(y − μ), and so the mean by its loading DᵀI⁻¹x times its residual.
    public override Influence Linearize(int value)
    {
        double total = Vectors.Sum(Sample.TargetWeights);
        double[] predictions = Arrays.Uninitialized<double>(Cohort.Count);
        _model.PredictUnder(value, predictions);
        double[] direction = GradientOfMean(value, predictions, total);
        _model.Information.Solve(direction);
        double[] loadings = Arrays.Uninitialized<double>(Cohort.Count);
        _model.Rows.Predict(direction, loadings);

        double[] terms = Arrays.Uninitialized<double>(Cohort.Count);
        Vectors.AddMultiple(_model.Outcomes, -1, _model.Means, terms);
        Vectors.Multiply(terms, loadings, terms);
        double[] targetTerms = Arrays.Uninitialized<double>(Cohort.Count);
        Vectors.Rescale(predictions, Values[value], 1 / total, targetTerms);
        if (_censoring is not null)
        {
            return new Influence(_censoring.Linearize(terms), targetTerms);
        }

        Dependence other = IsOnScore
            ? new Dependence(Fit.Scores.Propensity[0].Means, ScoreTerms(direction, loadings, total))
            : new Dependence(_model.Means, [.. terms]);
        return new Influence(terms, targetTerms) { Others = [other] };
    }

    private static OutcomeDesign OnScore(FittedSample fit)
    {
        double[][] variables = [fit.Cohort.Arms[Cohort.Treated], fit.Scores.Propensity[0].Means];
        return new OutcomeDesign(new PowerSeries(variables, degree: 1, [], fit.Cohort.Count), modifiers: []);
    }

    // D = Σ tμ′x(arm) / Σt, where x(arm) is the row's own x plus (arm − W) times the derivative of τ.
    private double[] GradientOfMean(int arm, double[] predictions, double targetTotal)
    {
        double[] byLinearPredictor = Arrays.Uninitialized<double>(Cohort.Count);
        double[] byEffect = Arrays.Uninitialized<double>(Cohort.Count);
        for (int row = 0; row < predictions.Length; row++)
        {
            byLinearPredictor[row] = Sample.TargetWeights[row] * _model.SlopeAt(predictions[row]) / targetTotal;
            byEffect[row] = (arm - Cohort.ArmOf(row)) * byLinearPredictor[row];
        }

        double[] gradient = _model.Design.GradientOfEffects(byEffect);
        _model.Rows.SumMoments(byLinearPredictor, null);
        Vectors.AddMultiple(gradient, 1, _model.Rows.Gradient, gradient);
        return gradient;
    }

    // A row's score moves the mean through the coefficients, and through the row's own prediction.
    private double[] ScoreTerms(double[] direction, double[] loadings, double targetTotal)
    {
        double[] units = _model.Design.Regressors.ToOriginalUnits(Score);
        double slope = Vectors.Dot(units, _model.Coefficients);
        double loadingSlope = Vectors.Dot(units, direction);
        double[] terms = Arrays.Uninitialized<double>(Cohort.Count);
        for (int row = 0; row < terms.Length; row++)
        {
            double residual = _model.Outcomes[row] - _model.Means[row];
            double throughCoefficients = Sample.Weights[row] * ((loadingSlope * residual) - (loadings[row] * slope));
            terms[row] = throughCoefficients + (slope * Sample.TargetWeights[row] / targetTotal);
        }

        return terms;
    }
}
