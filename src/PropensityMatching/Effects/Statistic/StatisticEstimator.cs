namespace PropensityMatching;

/// <summary>See <see cref="Study.Statistic"/>.</summary>
public sealed partial class StatisticEstimator : Estimator<StatisticEstimator, StatisticResult>
{
    internal static readonly EffectTraits Traits = new("Statistic")
    {
        HasInfluence = false,
        CorrectsOwnBias = true,
        MayJump = true,
    };

    private readonly WeightedStatistic _statistic;
    private string _name = "Statistic";

    internal StatisticEstimator(StudySettings study, WeightedStatistic statistic)
        : base(study, Traits, []) => _statistic = statistic;

    /// <summary>Names the statistic in tables and reports.</summary>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public StatisticEstimator WithName(string name) => With(copy => copy._name = Require.Column(name));

    private protected override string Describe() => $"{_name}, a function of the weights";

    private protected override Options<StatisticEstimator> Declare(Options<StatisticEstimator> options) =>
        options.Given("Name", _name).Holds(_statistic, $"the caller's statistic {Wording.Quote(_name)}");

    private protected override StatisticResult Estimate(Analysis analysis)
    {
        var statistic = new CallersStatistic(_statistic, analysis.Cohort);
        Inference inference = analysis.Run(new StatisticMeasure(analysis.Fit, statistic, Settings.CorrectsBias));
        return new StatisticResult(inference, Describe(), _name);
    }
}
