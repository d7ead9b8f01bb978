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
    private readonly ArmQuantiles[] _arms;

    public QuantileMeasure(FittedSample fit, QuantileProblem problem, Averaging averaging, QuantileMeasure? full = null)
        : base(fit, 2 * problem.Probabilities.Length)
    {
        _problem = problem;
        _averaging = averaging;
        _full = full;
        _working = new double[Values.Length];
        _arms = [.. Enumerable.Range(0, 2).Select(arm => ArmQuantiles.Of(fit, arm, problem, averaging))];
    }

    public override IFittedStep[] Steps => [.. _arms.Select(arm => arm.Step).OfType<IFittedStep>()];

    public override void Evaluate()
    {
        for (int arm = 0; arm < 2; arm++)
        {
            _arms[arm].Fit();
            double total = _arms[arm].Total;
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
        return _arms[arm].Linearize(below, _working[value], factor);
    }

    public override void Review(List<StudyWarning> warnings)
    {
        string[] tied =
        [
            .. from value in Enumerable.Range(0, Values.Length)
               let arm = value % 2
               where _problem.Arms[arm].CountOf(_working[value]) > Math.Max(4, LargestTiedShare * Cohort.ArmCounts[arm])
               select $"the {Cohort.Describe(arm)} {Phrases.Exact(_problem.Probabilities[value / 2])} quantile "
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
        double quantile = _arms[arm].Reaching(level, _full?._working[value]);
        return !double.IsNaN(quantile)
            ? quantile
            : throw new EstimationException(
                $"The {Cohort.Describe(arm)} arm's unnormalized weights never reach the probability "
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
        double[] cumulative = _arms[arm].Cumulative;
        double QuantileAt(double share) =>
            _problem.ToOutcome(_problem.Arms[arm].Reaching(share * cumulative[^1], cumulative));
        return (QuantileAt(high) - QuantileAt(low)) / (high - low);
    }
}
