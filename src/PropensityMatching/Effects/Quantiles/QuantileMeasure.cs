namespace PropensityMatching;

/// <summary>
/// Each arm's quantiles in the target population: value 2k + arm is the arm's quantile at probability k.
/// </summary>
internal sealed class QuantileMeasure : EffectMeasure
{
    private const double LargestTiedShare = 0.02;

    private readonly QuantileProblem _problem;
    private readonly Averaging _averaging;
    private readonly QuantileMeasure? _full;
    private readonly double[] _working;
    private readonly double[][] _cumulative;
    private readonly ArmRegression?[] _models = new ArmRegression?[2];
    private readonly NormalWorkingModel?[] _workingModels = new NormalWorkingModel?[2];
    private readonly AugmentedDistribution?[] _distributions = new AugmentedDistribution?[2];
    private readonly QuantileCalibration?[] _calibrations = new QuantileCalibration?[2];

    public QuantileMeasure(
        FittedSample fit, QuantileProblem problem,
        Averaging averaging,
        QuantileMeasure? full = null)
        : base(fit, 2 * problem.Probabilities.Length)
    {
        SampleWeights sample = fit.Sample;
        _problem = problem;
        _averaging = averaging;
        _full = full;
        _working = new double[Values.Length];
        _cumulative = Array.ConvertAll(problem.Arms, outcomes => new double[outcomes.Values.Length + 1]);
        foreach (int arm in Enumerable.Range(0, 2).Where(sample.Settings.Imputes))
        {
            _models[arm] = averaging switch
            {
                Averaging.BiasCorrected => new ArmRegression(sample, arm, ArmPolynomial.InMatchingVariables(fit, arm)),
                Averaging.Augmented => RegressionOn(fit.Scores.Prognostic[arm][0], sample, arm),
                _ => null,
            };
            _workingModels[arm] = averaging == Averaging.Augmented
                ? new NormalWorkingModel(fit, arm, _models[arm]!, problem)
                : null;
            _distributions[arm] = _models[arm] is null
                ? null
                : new AugmentedDistribution(problem.Arms[arm], _cumulative[arm], Cohort.Count);
            _calibrations[arm] =
                averaging == Averaging.Calibrated ? new QuantileCalibration(sample, fit.Scores, arm, problem) : null;
        }
    }

    /// <summary>
    /// The normal working model that a prognostic score implies; for a linear model, that model itself.
    /// </summary>
    public static ArmRegression RegressionOn(ScoreFit fit, SampleWeights sample, int arm) =>
        new(sample, arm, new PowerSeries([fit.Scores], degree: 1, [], sample.Cohort.Count));

    public override IFittedStep[] Steps => [.. _workingModels.OfType<NormalWorkingModel>()];

    public override void Evaluate()
    {
        for (int arm = 0; arm < 2; arm++)
        {
            _problem.Arms[arm].Accumulate(Sample.Weights, _cumulative[arm]);
            _calibrations[arm]?.FitModels();
            if (_models[arm] is ArmRegression model)
            {
                double[] means = model.Fit(_problem.Outcomes);
                _distributions[arm]!.Set(
                    Sample,
                    arm,
                    means,
                    Math.Max(_problem.LeastSpread, model.ResidualSpread(_problem.Outcomes)));
            }

            bool rangesOverTarget = _averaging == Averaging.Unnormalized || _distributions[arm] is not null;
            double total = rangesOverTarget ? Vectors.Sum(Sample.TargetWeights) : _cumulative[arm][^1];
            for (int value = arm; value < Values.Length; value += 2)
            {
                _working[value] = total > 0 ? Solve(value, arm, total * _problem.Probabilities[value / 2]) : double.NaN;
                Values[value] = _problem.ToOutcome(_working[value]);
            }
        }
    }

    public override EffectMeasure For(FittedSample replica) =>
        new QuantileMeasure(replica, _problem, _averaging, this);

    public override EffectMeasure BiasCorrected() =>
        _averaging == Averaging.BiasCorrected ? this : new QuantileMeasure(Fit, _problem, Averaging.BiasCorrected);

    public override Influence Linearize(int value)
    {
        int arm = value % 2;
        double[] below = Array.ConvertAll(_problem.Outcomes, outcome => outcome <= _working[value] ? 1.0 : 0);
        double factor = -Sparsity(arm, _problem.Probabilities[value / 2]);
        return _averaging == Averaging.Augmented && _workingModels[arm] is NormalWorkingModel model
            ? model.Linearize(below, _working[value], factor)
            : MeanMeasure.Linearize(Sample, arm, below, _averaging, factor);
    }

    public override void Review(List<StudyWarning> warnings)
    {
        string[] tied =
        [
            .. from value in Enumerable.Range(0, Values.Length)
               let arm = value % 2
               where _problem.Arms[arm].CountOf(_working[value]) > Math.Max(4, LargestTiedShare * Cohort.ArmCounts[arm])
               select $"the {Cohort.NameOf(arm)} {Phrases.Exact(_problem.Probabilities[value / 2])} quantile "
                   + $"({Phrases.Number(Values[value])})",
        ];
        if (tied.Length > 0)
        {
            warnings.Add(
                WarningCode.TiedOutcomes,
                $"Many rows share the outcome at {Phrases.List(tied)}. Intervals assume a continuous outcome, "
                    + "and may be too narrow there.");
        }
    }

    private double Solve(int value, int arm, double level)
    {
        SortedOutcomes outcomes = _problem.Arms[arm];
        if (_distributions[arm] is AugmentedDistribution distribution)
        {
            return _full is null
                ? distribution.FirstCrossing(level)
                : distribution.CrossingNear(level, _full._working[value]);
        }

        double quantile = outcomes.Reaching(level, _cumulative[arm]);
        if (_calibrations[arm] is QuantileCalibration calibration)
        {
            outcomes.Accumulate(calibration.WeightsAt(quantile), _cumulative[arm]);
            quantile = outcomes.Reaching(level, _cumulative[arm]);
            outcomes.Accumulate(Sample.Weights, _cumulative[arm]);
        }

        return !double.IsNaN(quantile)
            ? quantile
            : throw new EstimationException(
                $"The {Cohort.NameOf(arm)} arm's unnormalized weights never reach the probability "
                    + $"{Phrases.Exact(_problem.Probabilities[value / 2])}. Normalize the weights.");
    }

    // One over the density, from the slope of the quantile function across a 95% interval for the probability (Woodruff
    // 1952).
    private double Sparsity(int arm, double probability)
    {
        double size = new ArmMoments(Sample.Weights, Cohort.Arms[arm]).EffectiveSize;
        double reach = 1.96 * Math.Sqrt(probability * (1 - probability) / size);
        double low = Math.Max(1e-9, probability - reach);
        double high = Math.Min(1, probability + reach);
        double QuantileAt(double share) =>
            _problem.ToOutcome(_problem.Arms[arm].Reaching(share * _cumulative[arm][^1], _cumulative[arm]));
        return (QuantileAt(high) - QuantileAt(low)) / (high - low);
    }
}
