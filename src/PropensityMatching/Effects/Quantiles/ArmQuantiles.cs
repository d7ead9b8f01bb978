namespace PropensityMatching;

/// <summary>
/// How one arm's quantiles are found, on the working scale. This kind inverts the weighted distribution function, and
/// the others change that function as their adjustment does a mean.
/// </summary>
internal class ArmQuantiles(SampleWeights sample, int arm, QuantileProblem problem)
{
    /// <summary>The arm's weight up to each of its sorted outcomes.</summary>
    public double[] Cumulative { get; } = new double[problem.Arms[arm].Values.Length + 1];

    /// <summary>The weight that a probability of 1 stands for.</summary>
    public virtual double Total => Cumulative[^1];

    /// <summary>Any model that answers for its own uncertainty.</summary>
    public virtual IFittedStep? Step => null;

    protected SampleWeights Sample => sample;

    protected int Arm => arm;

    protected QuantileProblem Problem => problem;

    protected SortedOutcomes Outcomes => problem.Arms[arm];

    public static ArmQuantiles Of(FittedSample fit, int arm, QuantileProblem problem, Averaging averaging) =>
        averaging switch
        {
            Averaging.Unnormalized => new Unnormalized(fit.Sample, arm, problem),
            _ when !fit.Settings.Imputes(arm) => new ArmQuantiles(fit.Sample, arm, problem),
            Averaging.BiasCorrected => new Corrected(
                fit.Sample, arm, problem, new(fit.Sample, arm, ArmPolynomial.InMatchingVariables(fit, arm))),
            Averaging.Augmented =>
                new Augmented(fit, arm, problem, RegressionOn(fit.Scores.Prognostic[arm][0], fit.Sample, arm)),
            Averaging.Calibrated => new Calibrated(fit, arm, problem),
            _ => new ArmQuantiles(fit.Sample, arm, problem),
        };

    /// <summary>The normal model that a prognostic score implies; for a linear model, that model itself.</summary>
    public static ArmRegression RegressionOn(ScoreFit fit, SampleWeights sample, int arm) =>
        new(sample, arm, new PowerSeries([fit.Scores], degree: 1, [], sample.Cohort.Count));

    /// <summary>Reads the sample's present weights.</summary>
    public virtual void Fit() => Outcomes.Accumulate(sample.Weights, Cumulative);

    /// <summary>The outcome at which the function reaches a level; NaN if it never does.</summary>
    /// <param name="level">A share of <see cref="Total"/>.</param>
    /// <param name="near">In a replicate, the full sample's answer.</param>
    public virtual double Reaching(double level, double? near) => Outcomes.Reaching(level, Cumulative);

    /// <summary>The influence on the function at a quantile, times a factor.</summary>
    public virtual Influence Linearize(double[] isBelow, double quantile, double factor) =>
        MeanMeasure.Linearize(sample, arm, isBelow, Averaging.Normalized, factor);

    private sealed class Unnormalized(SampleWeights sample, int arm, QuantileProblem problem)
        : ArmQuantiles(sample, arm, problem)
    {
        public override double Total => Vectors.Sum(Sample.TargetWeights);

        public override Influence Linearize(double[] isBelow, double quantile, double factor) =>
            MeanMeasure.Linearize(Sample, Arm, isBelow, Averaging.Unnormalized, factor);
    }

    private class Corrected : ArmQuantiles
    {
        private readonly ArmRegression _model;
        private readonly AugmentedDistribution _distribution;

        public Corrected(SampleWeights sample, int arm, QuantileProblem problem, ArmRegression model)
            : base(sample, arm, problem)
        {
            _model = model;
            _distribution = new AugmentedDistribution(Outcomes, Cumulative, sample.Cohort.Count);
        }

        public override double Total => Vectors.Sum(Sample.TargetWeights);

        public override void Fit()
        {
            base.Fit();
            double[] means = _model.Fit(Problem.Outcomes);
            double spread = Math.Max(Problem.LeastSpread, _model.ResidualSpread(Problem.Outcomes));
            _distribution.Set(Sample, Arm, means, spread);
        }

        public override double Reaching(double level, double? near) =>
            near is double full ? _distribution.CrossingNear(level, full) : _distribution.FirstCrossing(level);
    }

    private sealed class Augmented : Corrected
    {
        private readonly NormalWorkingModel _working;

        public Augmented(FittedSample fit, int arm, QuantileProblem problem, ArmRegression model)
            : base(fit.Sample, arm, problem, model) => _working = new NormalWorkingModel(fit, arm, model, problem);

        public override IFittedStep Step => _working;

        public override Influence Linearize(double[] isBelow, double quantile, double factor) =>
            _working.Linearize(isBelow, quantile, factor);
    }

    private sealed class Calibrated : ArmQuantiles
    {
        private readonly QuantileCalibration _calibration;

        public Calibrated(FittedSample fit, int arm, QuantileProblem problem)
            : base(fit.Sample, arm, problem) => _calibration = new(fit.Sample, fit.Scores, arm, problem);

        public override void Fit()
        {
            base.Fit();
            _calibration.FitModels();
        }

        public override double Reaching(double level, double? near)
        {
            Outcomes.Accumulate(_calibration.WeightsAt(base.Reaching(level, near)), Cumulative);
            double quantile = base.Reaching(level, near);
            base.Fit();
            return quantile;
        }
    }
}
