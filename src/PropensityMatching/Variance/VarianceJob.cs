namespace PropensityMatching;

/// <summary>An evaluated measure whose variance is wanted, and the record of the replicates run for it.</summary>
internal sealed class VarianceJob(
    EffectMeasure measure, List<StudyWarning> warnings, IProgress<ReplicateProgress>? progress)
{
    public EffectMeasure Measure => measure;

    public FittedSample Fit => measure.Fit;

    public Cohort Cohort => measure.Fit.Cohort;

    public int Seed => Cohort.Settings.Seed;

    public IOwnUnits? OwnUnits => Fit.Weigher as IOwnUnits;

    public Execution Execution { get; init; } = measure.Fit.Cohort.Execution;

    public bool IsBiasCorrected { get; init; }

    public int ReplicateCount { get; private set; }

    public int FailedReplicates { get; private set; }

    /// <summary>The independent units after exact matching; null without it, when they are the rows.</summary>
    public RowGroups? ExactUnits => Fit.Weigher.Matches?.Exact?.Units;

    /// <summary>Whether exact strata too small for a mean of their own hold much of the sample.</summary>
    public bool HasSmallExactStrata => ExactUnits?.Count < 0.9 * Cohort.Count;

    public void Warn(string reason) => warnings.Add(WarningCode.DoubtfulVariance, reason);

    /// <summary>Repeats a measure under each replicate. Its deviations are taken as those of the job's own.</summary>
    public Uncertainty Repeat(ReplicatePlan plan, EffectMeasure repeated, Refit refit)
    {
        double[] shift = new double[repeated.Values.Length];
        Vectors.AddMultiple(measure.Values, -1, repeated.Values, shift);

        Replicate CreateWorker()
        {
            EffectMeasure own = repeated.For(Fit.NewReplica(refit));
            DrawReplicate draw = plan.CreateDraw();
            double[] multipliers = Arrays.Zeroed<double>(Cohort.Count);
            int[] copies = Arrays.Zeroed<int>(Cohort.Count);
            return (index, values) =>
            {
                draw(index, multipliers, copies);
                own.Fit.Update(multipliers, copies);
                own.Evaluate();
                Vectors.AddMultiple(own.Values, 1, shift, values);
            };
        }

        return plan.Scales is null
            ? Resample(plan.Count, CreateWorker, plan.DegreesOfFreedom)
            : Enumerate(plan.Scales, CreateWorker, plan.DegreesOfFreedom);
    }

    /// <summary>Runs random replicates, whose sample variance is the variance.</summary>
    public Uncertainty Resample(int count, Func<Replicate> createWorker, double degreesOfFreedom)
    {
        ReplicateValues run = Run(count, createWorker);
        if (run.Failed > 0)
        {
            warnings.Add(
                WarningCode.FailedReplicates,
                $"{Phrases.Count(run.Failed)} of {Phrases.Count(count)} replicates could not be fitted and were left "
                    + $"out, which may narrow the interval. The first: {run.FirstFailure}");
        }

        return contrast =>
        {
            double[] replicates = Contrasts(run, contrast);
            double mean = Vectors.Sum(replicates) / replicates.Length;
            double scale = 1 / Math.Sqrt(replicates.Length - 1);
            return SpreadOf(run, replicates, mean, _ => scale, degreesOfFreedom);
        };
    }

    // A replicate that failed has the deviation zero, so that the deviations of two fits stay in step.
    private static Spread SpreadOf(
        ReplicateValues run, double[] replicates, double centre, Func<int, double> scaleOf, double degreesOfFreedom)
    {
        double[] deviations = new double[run.Values.Length];
        int fitted = 0;
        for (int index = 0; index < deviations.Length; index++)
        {
            if (run.Values[index] is not null)
            {
                deviations[index] = (replicates[fitted] - centre) * scaleOf(index);
                fitted++;
            }
        }

        return Spread.Of(() => deviations, degreesOfFreedom) with { Replicates = replicates, Run = run.Values };
    }

    // A fixed set of replicates, whose scaled squared deviations from the estimate add up to the variance.
    private Uncertainty Enumerate(double[] scales, Func<Replicate> createWorker, double degreesOfFreedom)
    {
        ReplicateValues run = Run(scales.Length, createWorker);
        if (run.Failed > 0)
        {
            throw new EstimationException(
                $"{Phrases.Count(run.Failed)} of {Phrases.Count(scales.Length)} replicates could not be fitted, and "
                    + $"this variance needs them all. The first: {run.FirstFailure}");
        }

        return contrast => SpreadOf(
            run,
            Contrasts(run, contrast),
            contrast.At(measure.Values),
            index => Math.Sqrt(scales[index]),
            degreesOfFreedom);
    }

    private ReplicateValues Run(int count, Func<Replicate> createWorker)
    {
        ReplicateValues run = ReplicateLoop.Run(count, measure.Values.Length, createWorker, Execution, progress);
        ReplicateCount = count;
        FailedReplicates = run.Failed;
        return run;
    }

    // A replicate's risk can be zero or less, where a ratio has no logarithm. The delta method then stands in.
    private double[] Contrasts(ReplicateValues run, Contrast contrast)
    {
        double[][] fitted = [.. run.Values.OfType<double[]>()];
        double[] exact = Array.ConvertAll(fitted, contrast.At);
        if (double.IsFinite(Vectors.Sum(exact)))
        {
            return exact;
        }

        double[] gradient = contrast.Gradient(measure.Values);
        double intercept = contrast.At(measure.Values) - Vectors.Dot(gradient, measure.Values);
        return Array.ConvertAll(fitted, values => intercept + Vectors.Dot(gradient, values));
    }
}
