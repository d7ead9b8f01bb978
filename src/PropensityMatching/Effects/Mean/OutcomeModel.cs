namespace PropensityMatching;

/// <summary>
/// One sample's linear or logistic regression of the outcome on treatment and covariates, which predicts each row under
/// either arm. Its arrays are its own, and the next fit overwrites them.
/// </summary>
internal sealed class OutcomeModel(SampleWeights sample, OutcomeDesign design, double[] outcomes, OutcomeModel? full)
    : IFittedStep
{
    private readonly LeastSquares? _linear = design.IsLogistic ? null : new(design.Regressors, sample.Execution);

    private readonly BinaryRegression? _logistic =
        design.IsLogistic ? new(design.Regressors, BinaryFamily.Logistic, sample.Execution) : null;

    private readonly double[] _linearPredictors = Arrays.Zeroed<double>(outcomes.Length);
    private readonly double[] _effects = Arrays.Zeroed<double>(outcomes.Length);
    private double[] _weights = [];
    private EstimatingEquations? _equations;

    public OutcomeDesign Design => design;

    public double[] Outcomes => outcomes;

    /// <summary>Each row's fitted mean, in its own arm.</summary>
    public double[] Means { get; } = Arrays.Zeroed<double>(outcomes.Length);

    public double[] Coefficients => _logistic?.Coefficients ?? _linear!.Coefficients;

    public RowPass Rows => _logistic?.Rows ?? _linear!.Rows;

    public Cholesky Information => _logistic?.Information ?? _linear!.Gram;

    public void Fit(double[] weights)
    {
        _weights = weights;
        if (_logistic is null)
        {
            _linear!.Fit(outcomes, weights, _linearPredictors);
            _linearPredictors.CopyTo(Means, 0);
        }
        else
        {
            _logistic.Fit(outcomes, weights, full?._logistic);
            _logistic.Predict(_linearPredictors, Means);
        }

        design.WriteEffects(Coefficients, Information, _effects);
    }

    /// <summary>Writes each row's mean under an arm, from the linear predictor η + (arm − W)τ.</summary>
    public void PredictUnder(int arm, double[] means)
    {
        Vectors.Rescale(sample.Cohort.Arms[Cohort.Treated], arm, -1, means);
        Vectors.Multiply(means, _effects, means);
        Vectors.AddMultiple(means, 1, _linearPredictors, means);
        _logistic?.Family.Invert(means, means);
    }

    /// <summary>The derivative of a mean in its linear predictor.</summary>
    public double SlopeAt(double mean) => design.IsLogistic ? mean * (1 - mean) : 1;

    /// <summary>
    /// Allows for leverage, given as the derivatives in <see cref="Means"/> the influence of each row's weight through
    /// the coefficients. The engine allows for a unit's share of its arm, which is part of the same leverage.
    /// </summary>
    public void Differentiate(Derivatives derivatives)
    {
        if (derivatives.In(Means) is not double[] influences || derivatives.LeftOut is not LeftOutUnits units)
        {
            return;
        }

        _equations ??= NewEquations();
        double[] inflations = _equations.LeverageOf(units).Inflations;
        double[] allowedFor = new SmallSample(sample).Inflations();
        for (int row = 0; row < influences.Length; row++)
        {
            influences[row] *= Math.Max(0, (inflations[row] / allowedFor[row]) - 1);
        }

        derivatives.Add(sample.Weights, influences);
    }

    public void Review(List<StudyWarning> warnings)
    {
        design.Named?.WarnOfAliased(
            _logistic is null ? Information.IsSkipped : _logistic.IsAliased, "outcome regression", warnings);
        if (_logistic is { Divergence.IsEmpty: false })
        {
            warnings.Add(
                WarningCode.PartialSeparation,
                $"In the outcome regression, {Phrases.Names(design.Named!.NamesWhere(_logistic.Diverges))} predicts "
                    + "some outcomes perfectly, so the interval takes those risks as known. Merge rare levels, or use "
                    + "fewer terms.");
        }
    }

    private EstimatingEquations NewEquations()
    {
        double[] residuals = Arrays.Uninitialized<double>(outcomes.Length);
        Vectors.AddMultiple(outcomes, -1, Means, residuals);
        Vectors.Multiply(residuals, _weights, residuals);
        double[] Curvatures() => [.. Means.Select((mean, row) => _weights[row] * SlopeAt(mean))];
        return new EstimatingEquations(design.Regressors, residuals, Curvatures, Information, sample.Execution);
    }
}
