namespace PropensityMatching;

/// <summary>One fit under way: the steps that every estimator shares, and the warnings that they gather.</summary>
internal sealed class Analysis
{
    private readonly IProgress<ReplicateProgress>? _progress;

    public Analysis(
        StudyData data,
        EstimatorSettings settings,
        Formula? covariates,
        IProgress<ReplicateProgress>? progress,
        CancellationToken cancellation)
    {
        (Settings, _progress) = (settings, progress);
        Variance = settings.Variance ?? settings.Combination.RequireDefault();
        var outcome = new OutcomeColumns(settings.Responses, covariates);
        Sample = Weigh(data, settings.Study, outcome, Warnings, cancellation);
        Adjusted = new AdjustedSample(Sample, Warnings);
        Support = Variance.Kind == VarianceKind.None ? null : new SupportChecks(Sample, Warnings);
        Support?.OfSamplingUnits();
    }

    public EstimatorSettings Settings { get; }

    public VarianceMethod Variance { get; }

    public WeightedSample Sample { get; }

    public AdjustedSample Adjusted { get; }

    /// <summary>Null when no interval is wanted.</summary>
    public SupportChecks? Support { get; }

    public Cohort Cohort => Sample.Cohort;

    public List<StudyWarning> Warnings { get; } = [];

    public static WeightedSample Weigh(
        StudyData data,
        StudySettings settings,
        OutcomeColumns outcome,
        List<StudyWarning> warnings,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(data);
        cancellation.ThrowIfCancellationRequested();
        ModelChecks.WarnOfUnusedModels(settings, warnings);
        var execution = new Execution(settings.MaxThreads ?? Execution.AllCores.Threads, cancellation);
        return new WeightedSample(new Cohort(data, settings, outcome, execution, warnings), warnings);
    }

    /// <summary>The outcome, refused if it is constant, since rounding error would then pass for an effect.</summary>
    public double[] ReadOutcome()
    {
        double[] outcomes = Cohort.Data.GetNumbers(Settings.Responses[0], "outcome");
        return Standardization.Of(outcomes).Scale != 0
            ? outcomes
            : throw Cohort.Fault(
                Settings.Responses[0],
                outcomes,
                _ => false,
                $"is {Phrases.Exact(outcomes[0])} in every row",
                "An outcome must vary.");
    }

    /// <summary>The follow-up, refused if an arm has no events.</summary>
    public FollowUpData ReadFollowUp()
    {
        FollowUpData followUp = Cohort.ReadFollowUp(Settings.Responses[0], Settings.Responses[1]);
        FollowUpChecks.RequireEvents(Sample, followUp);
        return followUp;
    }

    /// <summary>The model columns of a regression on treatment and covariates.</summary>
    /// <exception cref="EstimationException">The covariates determine the treatment.</exception>
    public ModelDesign OnTreatmentAnd(Formula covariates)
    {
        // The solver would drop a covariate instead, and report its effect as the treatment's.
        (ModelDesign design, double[] treated) = (Cohort.DesignOf(covariates), Cohort.Arms[Cohort.Treated]);
        double[] residuals = Arrays.Uninitialized<double>(Cohort.Count);
        var fit = new LeastSquares(design.Regressors, Sample.Execution);
        fit.Fit(treated, Sample.Weights, residuals);
        Vectors.AddMultiple(treated, -1, residuals, residuals);
        return Vectors.SquaresAbout(0, residuals, Sample.Weights) > 1e-9 * Vectors.Dot(treated, Sample.Weights)
            ? design.With(Settings.Study.Treatment, treated)
            : throw new EstimationException(
                "The treatment is determined by "
                    + $"{Phrases.Names(design.NamesWhere(column => Math.Abs(fit.Coefficients[column]) > 1e-6))}, so "
                    + "its effect cannot be told from theirs. Take them out of the formula.");
    }

    /// <summary>Evaluates a measure, corrects its bias if the study says so, and estimates its variance.</summary>
    public Inference Run(EffectMeasure measure)
    {
        Evaluate(measure);
        measure.Review(Warnings);
        if (Settings.Averaging == Averaging.Sieve && measure.BiasCorrected() is var corrected && corrected != measure)
        {
            Evaluate(measure = corrected);
        }

        var job = new VarianceJob(measure, Warnings, _progress);
        var review = new EffectReview(this, job);
        review.OfMethods();
        return new Inference(this, job, Variance.Estimate(job), review);
    }

    private static void Evaluate(EffectMeasure measure)
    {
        measure.Evaluate();
        if (!Array.TrueForAll(measure.Values, double.IsFinite))
        {
            throw new EstimationException(
                "The effect has no finite estimate: the covariates determine the treatment, or the outcomes are too "
                    + "large to sum.");
        }
    }
}
