namespace PropensityMatching;

/// <summary>
/// The protocol of a trial of a treatment that starts or stops during follow-up, to be emulated on a row for each
/// person and period. Each eligible person is cloned into both strategies, a clone is censored when the person departs
/// from its strategy, and the clones that remain are weighted to stand for it. A trial is immutable, holds no data, and
/// is safe to share between threads.
/// </summary>
/// <remarks>
/// Within a row the order is: covariates, treatment, the event, and then loss if there was no event. A person is taken
/// as untreated before the first row. Times count periods from time zero, and an event falls at the end of its period.
/// </remarks>
[TypeFormatterSource]
public sealed partial class TargetTrial
{
    private const int MostPeriods = 100_000;

    internal TargetTrial(TrialSettings settings) => Settings = settings;

    internal TrialSettings Settings { get; }

    /// <summary>
    /// Starts a trial. Until told otherwise, it compares always with never treating, from each person's first row.
    /// </summary>
    /// <param name="treatment">The treatment in each period: 0 and 1, or two values of which one is stated.</param>
    /// <param name="person">The column that says whose row each is.</param>
    /// <param name="period">Whole numbers, consecutive within a person.</param>
    public static TargetTrial Of(string treatment, string person, string period) =>
        new(new TrialSettings(Require.Column(treatment), Require.Column(person), Require.Column(period)));

    /// <summary>States which of the treatment's two values is the treated one.</summary>
    public TargetTrial WithTreatedValue(string value) => new(Settings with { TreatedValue = Require.Column(value) });

    /// <summary>States the two strategies. Results call the first treated, and the second control.</summary>
    public TargetTrial WithStrategies(Strategy treated, Strategy control) =>
        Require.NotNull(treated) != Require.NotNull(control)
            ? new(Settings with { Treated = treated, Control = control })
            : throw new ArgumentException("The two strategies must differ.", nameof(control));

    /// <summary>
    /// States the logistic model of treatment in a period. It is fitted apart to the rows that follow an untreated
    /// period and to those that follow a treated one.
    /// </summary>
    public TargetTrial WithPropensity(string formula) => new(Settings with { Propensity = Formula.Parse(formula) });

    /// <summary>Weights for loss to follow-up. Without this, follow-up is taken to end independently.</summary>
    /// <param name="lost">1 in the last row of a person who is then lost, and otherwise 0.</param>
    /// <param name="formula">
    /// The logistic model of loss among the rows without an event. It may name the treatment.
    /// </param>
    public TargetTrial WithLoss(string lost, string formula) =>
        new(Settings with { Lost = Require.Column(lost), Loss = Formula.Parse(formula) });

    /// <summary>
    /// States the column that is 1 in the period of an event after which the outcome can no longer happen. Risks are
    /// then cumulative incidences, hazard ratios cause-specific, and restricted means times lost.
    /// </summary>
    public TargetTrial WithCompetingEvents(string column) => new(Settings with { Competing = Require.Column(column) });

    /// <summary>
    /// States the column that is 1 in the rows at which a person may enter. It must be known before the row's
    /// treatment. Without this, every row with no earlier treatment is eligible.
    /// </summary>
    public TargetTrial WithEligibility(string column) => new(Settings with { Eligibility = Require.Column(column) });

    /// <summary>Starts a trial at every eligible row of a person, and not only at the first.</summary>
    public TargetTrial WithSequentialTrials() => new(Settings with { IsSequential = true });

    /// <summary>States the target: all who are eligible (the default), or those treated at time zero.</summary>
    public TargetTrial WithEstimand(Estimand estimand) =>
        estimand is Estimand.Ate or Estimand.Att
            ? new(Settings with { Estimand = estimand })
            : throw new ArgumentOutOfRangeException(nameof(estimand), estimand, "A trial serves Ate and Att.");

    /// <summary>
    /// Lowers each clone's weight in a period to a maximum. The variance falls, but some confounding comes back.
    /// </summary>
    public TargetTrial WithTruncation(double maximum) =>
        new(Settings with
        {
            LargestWeight = Require.That(maximum > 1 && double.IsFinite(maximum), maximum, "a finite weight above 1"),
        });

    /// <summary>
    /// States that persons come in clusters, such as hospitals, which are then the units of variance.
    /// </summary>
    public TargetTrial WithClusters(string column) => new(Settings with { Clusters = Require.Column(column) });

    /// <summary>Sets the seed of a bootstrap. The default is 1.</summary>
    public TargetTrial WithSeed(int seed) => new(Settings with { Seed = seed });

    /// <inheritdoc cref="Study.WithMaxThreads"/>
    public TargetTrial WithMaxThreads(int threads) =>
        new(Settings with { MaxThreads = Require.Between(threads, 1, 1024) });

    /// <summary>The risk of the event under each strategy, with the difference and the ratio.</summary>
    /// <param name="outcome">The column that is 1 in the period of the event, and otherwise 0.</param>
    /// <param name="times">Numbers of periods since time zero. The last is the horizon.</param>
    public RiskEstimator Risk(string outcome, params double[] times)
    {
        double[] periods = [.. Require.Some(times).Select(time => (double)Periods(time, nameof(times)))];
        TrialAdjustment emulation = Emulation(outcome, (int)periods.Max());
        return new RiskEstimator(emulation.Study, emulation.FollowUp, periods);
    }

    /// <summary>The mean number of periods survived up to a horizon, with the difference and the ratio.</summary>
    /// <param name="outcome">The column that is 1 in the period of the event, and otherwise 0.</param>
    /// <param name="tau">The horizon, in periods since time zero.</param>
    public RestrictedMeanEstimator RestrictedMean(string outcome, double tau)
    {
        TrialAdjustment emulation = Emulation(outcome, Periods(tau, nameof(tau)));
        return new RestrictedMeanEstimator(emulation.Study, emulation.FollowUp, tau);
    }

    /// <summary>The marginal hazard ratio up to a horizon, as in a trial with full adherence and no loss.</summary>
    /// <param name="outcome">The column that is 1 in the period of the event, and otherwise 0.</param>
    /// <param name="horizon">The end of follow-up, in periods since time zero.</param>
    public HazardRatioEstimator HazardRatio(string outcome, double horizon)
    {
        TrialAdjustment emulation = Emulation(outcome, Periods(horizon, nameof(horizon)));
        return new HazardRatioEstimator(emulation.Study, emulation.FollowUp);
    }

    /// <summary>The strategies, the models and the other settings, a line for each.</summary>
    public override string ToString() => TrialText.Of(Settings);

    internal static int Periods(double time, string name) =>
        (int)Require.That(
            double.IsInteger(time) && time is >= 1 and <= MostPeriods,
            time,
            $"a whole number of periods from 1 to {Phrases.Count(MostPeriods)}",
            name);

    internal TrialAdjustment Emulation(string outcome, int horizon) =>
        Settings.Propensity is null
            ? throw new InvalidOperationException("A trial needs a model of treatment. Call WithPropensity.")
            : new TrialAdjustment(Settings, Require.Column(outcome), horizon, isWeighted: true);
}
