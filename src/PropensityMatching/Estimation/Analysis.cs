namespace PropensityMatching;

/// <summary>One fit under way: the steps that every estimator shares, and the warnings that they gather.</summary>
internal sealed class Analysis
{
    private readonly IProgress<ReplicateProgress>? _progress;

    /// <summary>Starts from a sample that has been adjusted, which it only reads.</summary>
    public Analysis(AdjustedSample adjusted, EstimatorSettings settings, IProgress<ReplicateProgress>? progress)
    {
        _progress = progress;
        Settings = settings;
        Variance = settings.RequireVariance();
        Adjusted = adjusted;
        Execution = Cohort.Execution;
        Warnings = [.. adjusted.Warnings];
        Support = Variance.GivesIntervals ? new SupportChecks(Sample, Warnings) : null;
        Support?.OfSamplingUnits();
    }

    public EstimatorSettings Settings { get; }

    public VarianceMethod Variance { get; }

    public FittedSample Fit => Adjusted.Fitted;

    public SampleWeights Sample => Fit.Sample;

    public AdjustedSample Adjusted { get; }

    /// <summary>Null when no interval is wanted.</summary>
    public SupportChecks? Support { get; }

    public Cohort Cohort => Sample.Cohort;

    /// <summary>A survival effect's follow-up, which may be given in place of reading it from the data.</summary>
    public FollowUpData? FollowUp { get; set; }

    /// <summary>The measure last run, as the effect made it: before any later step or bias correction.</summary>
    public EffectMeasure? Measure { get; private set; }

    /// <summary>
    /// False to spare the regressions that estimate the bias from imbalance, which cost most of a fit.
    /// </summary>
    public bool ChecksResidualBias { get; init; } = true;

    public List<StudyWarning> Warnings { get; }

    /// <summary>The papers for the parts of the effect that this fit used.</summary>
    public List<string> References { get; } = [];

    /// <summary>What the methods must add to the adjustment's name, where the effect decides its model.</summary>
    public string? AdjustmentDetail { get; set; }

    /// <summary>How the replicates run.</summary>
    public Execution Execution { get; init; }

    /// <summary>The outcome, refused if it is constant, since rounding error would then pass for an effect.</summary>
    public double[] ReadOutcome()
    {
        double[] outcomes = Cohort.Data.GetNumbers(Settings.Responses[0], "outcome");
        ColumnReview.OfNumericOutcome(Cohort.Data.GetColumn(Settings.Responses[0]), Warnings);
        return Standardization.Of(outcomes).Scale != 0
            ? outcomes
            : throw Cohort.Fault(
                Settings.Responses[0],
                outcomes,
                _ => false,
                $"is {Phrases.Exact(outcomes[0])} in every row",
                "An outcome must vary.");
    }

    /// <summary>The model columns of a regression on treatment and covariates.</summary>
    /// <exception cref="EstimationException">The covariates determine the treatment.</exception>
    public ModelDesign OnTreatmentAnd(Formula covariates) =>
        BesideTreatment(covariates).With(Settings.Study.Treatment, Cohort.Arms[Cohort.Treated]);

    /// <summary>The model columns of covariates that will stand beside the treatment.</summary>
    /// <exception cref="EstimationException">They determine the treatment.</exception>
    public ModelDesign BesideTreatment(Formula covariates)
    {
        // The solver would drop a covariate instead, and report its effect as the treatment's.
        ModelDesign design = Cohort.DesignOf(covariates);
        double[] treated = Cohort.Arms[Cohort.Treated];
        double[] residuals = Arrays.Uninitialized<double>(Cohort.Count);
        var fit = new LeastSquares(design.Regressors, Sample.Execution);
        fit.Fit(treated, Sample.Weights, residuals);
        Vectors.AddMultiple(treated, -1, residuals, residuals);
        return Vectors.SquaresAbout(0, residuals, Sample.Weights) > 1e-9 * Vectors.Dot(treated, Sample.Weights)
            ? design
            : throw new EstimationException(
                "The treatment is determined by "
                    + $"{Phrases.Names(design.NamesWhere(column => Math.Abs(fit.Coefficients[column]) > 1e-6))}, so "
                    + "its effect cannot be told from theirs. Take them out of the formula.");
    }

    /// <summary>Evaluates a measure, corrects its bias if the study says so, and estimates its variance.</summary>
    public Inference Run(EffectMeasure measure)
    {
        Measure = measure;
        measure = measure.WithReweightings();
        Evaluate(measure);
        measure.Review(Warnings);
        EffectMeasure corrected = Settings.CorrectsBias ? measure.BiasCorrected() : measure;
        if (corrected != measure)
        {
            Evaluate(corrected);
        }

        var job = new VarianceJob(corrected, Warnings, _progress)
        {
            Execution = Execution,
            IsBiasCorrected = Settings.CorrectsBias,
        };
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
