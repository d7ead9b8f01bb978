namespace PropensityMatching;

/// <summary>
/// A trial of one outcome, as the estimators see it: an adjustment whose cohort has a row for each clone at time zero,
/// and whose weights change over follow-up.
/// </summary>
internal sealed class TrialAdjustment : Adjustment
{
    /// <summary>The status of a clone whose follow-up ends in a competing event.</summary>
    public const double CompetingStatus = 2;

    private static readonly AdjustmentTraits Weighted = new(nameof(TargetTrial))
    {
        Estimands = [Estimand.Ate, Estimand.Att],
        FollowsClones = true,
        Reference = Citations.HernanRobins,
    };

    public TrialAdjustment(TrialSettings trial, string outcome, int horizon, bool isWeighted)
        : base(Weighted with { EstimatesWeights = isWeighted })
    {
        Trial = trial;
        Outcome = outcome;
        Horizon = horizon;
        Covariates = trial.Covariates(withPeriod: false);
        RequireDistinctColumns();
    }

    public TrialSettings Trial { get; }

    public string Outcome { get; }

    public int Horizon { get; }

    /// <summary>False for the crude comparison, in which clones are censored and none stands for another.</summary>
    public bool IsWeighted => Traits.EstimatesWeights;

    /// <summary>The study that an estimator is given.</summary>
    public StudySettings Study =>
        new(Trial.Treatment)
        {
            Adjustment = this,
            StatedEstimand = Trial.Estimand,
            Seed = Trial.Seed,
            MaxThreads = Trial.MaxThreads,
        };

    /// <summary>Where the table of clones holds their follow-up. Its periods count from time zero.</summary>
    public FollowUp FollowUp
    {
        get
        {
            var plain = FollowUp.Of(Trial.Period, Outcome);
            return Trial.Competing is null ? plain : plain.WithCompetingEvents(CompetingStatus);
        }
    }

    /// <summary>The columns that say how a person's follow-up ends.</summary>
    public string[] Endings => [.. new[] { Outcome, Trial.Competing, Trial.Lost }.OfType<string>()];

    internal override Adjustment Crude =>
        new TrialAdjustment(
            Trial with { Estimand = Estimand.Ate, LargestWeight = null }, Outcome, Horizon, isWeighted: false);

    public static new TrialAdjustment Create(StoredSetting stored) =>
        stored.Part(nameof(Trial), TargetTrial.Create)
            .Emulation(
                stored.Text(nameof(Outcome)), TargetTrial.Periods(stored.Whole(nameof(Horizon)), nameof(Horizon)));

    internal override Cohort CohortOf(
        StudyData data,
        StudySettings settings,
        OutcomeColumns outcome,
        Execution execution,
        List<StudyWarning> warnings,
        IProgress<ReplicateProgress>? progress)
    {
        if (outcome.Covariates is not null)
        {
            throw new InvalidOperationException(
                "A trial's effects are marginal, and take no covariates. Put them into WithPropensity.");
        }

        var clones = new Clones(new PersonPeriods(data, this, execution, warnings), this);
        return CloneCohort.Of(data, clones, settings, outcome, execution, progress);
    }

    internal override Weigher CreateWeigher(SampleWeights sample, ScoreSet scores) =>
        new CloneWeigher(sample, full: null);

    private protected override Options Declare(StoredSetting stored) =>
        stored.Declare(this, IsWeighted ? nameof(TargetTrial) : nameof(Crude))
            .GivenPart(nameof(Trial), new TargetTrial(Trial))
            .Given(nameof(Outcome), Outcome)
            .Given(nameof(Horizon), Horizon);

    private protected override IEnumerable<string?> Describe() => TrialText.OfAdjustment(this);

    private void RequireDistinctColumns()
    {
        string?[] columns = [Trial.Treatment, Trial.Person, Trial.Period, Trial.Eligibility, .. Endings];
        string? repeated = columns
            .OfType<string>()
            .GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(same => same.Count() > 1)
            ?.Key;
        if (repeated is not null)
        {
            throw new InvalidOperationException(
                $"Column {Wording.Quote(repeated)} has two roles in the trial. The treatment, the person, the period, "
                + "the eligibility, the events and the loss must be different columns.");
        }
    }
}
