namespace PropensityMatching;

/// <summary>
/// The steps that take a cohort to its adjusted weights: the score models, then the weigher. The full sample is fitted
/// once and then only read. Each thread of a replicate loop owns a replica, which it updates in place.
/// </summary>
internal sealed class FittedSample
{
    private readonly Refit _refit;

    private FittedSample(StudySettings settings, SampleWeights sample, ScoreSet scores, Weigher weigher, Refit refit)
    {
        Settings = settings;
        Sample = sample;
        Scores = scores;
        Weigher = weigher;
        _refit = refit;
    }

    public StudySettings Settings { get; }

    public SampleWeights Sample { get; }

    public Cohort Cohort => Sample.Cohort;

    public ScoreSet Scores { get; }

    public Weigher Weigher { get; }

    /// <summary>The step that made these weights from earlier ones; null if they are the weigher's.</summary>
    public ReweightingStep? LastReweighting { get; private init; }

    /// <summary>The fitted steps, in the order in which they run.</summary>
    public IFittedStep[] Steps => [.. Scores.All, Weigher];

    /// <summary>Selects the rows, fits the scores and adjusts the full sample.</summary>
    public static FittedSample Of(
        StudyData data,
        StudySettings settings,
        OutcomeColumns outcome,
        List<StudyWarning> warnings,
        CancellationToken cancellation,
        IProgress<ReplicateProgress>? progress = null) =>
        Of(settings, ScoresOf(data, settings, outcome, warnings, cancellation, progress), warnings);

    /// <summary>Selects the rows, and fits the scores.</summary>
    public static ScoreSet ScoresOf(
        StudyData data,
        StudySettings settings,
        OutcomeColumns outcome,
        List<StudyWarning> warnings,
        CancellationToken cancellation,
        IProgress<ReplicateProgress>? progress)
    {
        ArgumentNullException.ThrowIfNull(data);
        cancellation.ThrowIfCancellationRequested();
        ModelChecks.ValidateReweightings(settings, outcome.Names, isSurvival: false);
        ModelChecks.WarnOfUnusedModels(settings, warnings);
        var execution = Execution.Of(settings.MaxThreads, cancellation);
        Cohort cohort = settings.Adjustment.CohortOf(data, settings, outcome, execution, warnings, progress);

        PrognosticModel[] inEachArm = Array.FindAll(settings.UsedPrognostic, settings.Adjustment.FitsInEachArm);
        var learner = new ScoreLearner(cohort, settings.UsedPropensity, settings.UsedPrognostic, progress);
        return CodeReview.Explaining(warnings, () => new ScoreSet(cohort, settings.UsedPropensity, inEachArm, learner));
    }

    /// <summary>Adjusts the full sample, on scores that are fitted.</summary>
    public static FittedSample Of(StudySettings settings, ScoreSet scores, List<StudyWarning> warnings)
    {
        foreach (ScoreFit fit in scores.All)
        {
            fit.Review(warnings);
        }

        var sample = new SampleWeights(scores.Cohort);
        Weigher weigher = settings.Adjustment.CreateWeigher(sample, scores);
        weigher.Weigh(copies: null);
        scores.Cohort.WithoutOtherArms(sample.Weights);
        weigher.Review(warnings);
        return new FittedSample(settings, sample, scores, weigher, Refit.Everything).Reweighted(warnings);
    }

    /// <summary>The same scores and matches, with the weights that a step leaves.</summary>
    public FittedSample After(ReweightingStep step, SampleWeights weights) =>
        new(Settings, weights, Scores, Weigher, _refit) { LastReweighting = step };

    /// <summary>The same scores, matches and target, with adjusted weights for the caller to write.</summary>
    public FittedSample WithBlankWeights() =>
        new(Settings, Sample.WithSameTarget(Sample.Full), Scores, Weigher, _refit);

    /// <summary>What became of a row of the cohort.</summary>
    public RowStatus StatusOf(int row) =>
        Cohort.ArmOf(row) > Cohort.Treated ? RowStatus.OtherArm
        : Cohort.HasOutcome?[row] == 0 && Weigher.StatusOf(row) == RowStatus.Used ? RowStatus.MissingOutcome
        : Weigher.StatusOf(row);

    public FittedSample NewReplica(Refit refit)
    {
        SampleWeights sample = Sample.NewReplica();
        ScoreSet scores = refit == Refit.Nothing ? Scores : Scores.NewReplica();
        return new FittedSample(Settings, sample, scores, Weigher.For(sample, scores), refit);
    }

    /// <summary>Makes this replica the analysis of the rows with their weights multiplied.</summary>
    /// <param name="multipliers">The factor on each row's weight.</param>
    /// <param name="copies">How many times each row was drawn, which matters to matching.</param>
    public void Update(double[] multipliers, int[] copies)
    {
        Vectors.Multiply(Cohort.Weights, multipliers, Sample.RowWeights);
        if (_refit != Refit.Nothing)
        {
            Scores.Fit(Sample.RowWeights, multipliers);
        }

        if (_refit == Refit.Everything)
        {
            Weigher.Weigh(copies);
            Cohort.WithoutOtherArms(Sample.Weights);
        }
        else
        {
            Weigher.Reweigh(multipliers);
        }
    }

    private FittedSample Reweighted(List<StudyWarning> warnings)
    {
        FittedSample fit = this;
        foreach (Reweighting stated in Settings.Reweightings)
        {
            if (stated.Bind(fit, warnings) is ReweightingStep step)
            {
                step.Fit();
                step.Review(warnings);
                fit = step.After;
            }
        }

        return fit;
    }
}
