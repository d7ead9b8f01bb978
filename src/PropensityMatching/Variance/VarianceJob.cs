namespace PropensityMatching;

/// <summary>An evaluated measure whose variance is wanted, and the record of the replicates run for it.</summary>
internal sealed class VarianceJob(
    EffectMeasure measure, List<StudyWarning> warnings, IProgress<ReplicateProgress>? progress)
{
    public EffectMeasure Measure => measure;

    public WeightedSample Sample => measure.Sample;

    public Cohort Cohort => measure.Sample.Cohort;

    public int ReplicateCount { get; private set; }

    public int FailedReplicates { get; private set; }

    /// <summary>The independent units after exact matching; null without it, when they are the rows.</summary>
    public RowGroups? ExactUnits() => (Sample.Weigher as MatchWeigher)?.Exact?.Units;

    /// <summary>Whether exact strata too small for a mean of their own hold much of the sample.</summary>
    public bool HasSmallExactStrata() => ExactUnits()?.Count < 0.9 * Cohort.Count;

    public void Doubt(string reason) => warnings.Add(WarningCode.DoubtfulVariance, reason);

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
            double squares = Vectors.SquaresAbout(mean, replicates, Vectors.Filled(replicates.Length, 1));
            return new Spread(squares / (replicates.Length - 1), degreesOfFreedom, replicates);
        };
    }

    /// <summary>Runs a fixed set of replicates, whose scaled squared deviations add up to the variance.</summary>
    /// <exception cref="EstimationException">One of them cannot be fitted.</exception>
    public Uncertainty Enumerate(double[] scales, Func<Replicate> createWorker, double degreesOfFreedom)
    {
        ReplicateValues run = Run(scales.Length, createWorker);
        if (run.Failed > 0)
        {
            throw new EstimationException(
                $"{Phrases.Count(run.Failed)} of {Phrases.Count(scales.Length)} replicates could not be fitted, and "
                + $"this variance needs them all. The first: {run.FirstFailure}");
        }

        return contrast =>
        {
            double[] replicates = Contrasts(run, contrast);
            double squares = Vectors.SquaresAbout(contrast.At(measure.Values), replicates, scales);
            return new Spread(squares, degreesOfFreedom, replicates);
        };
    }

    private ReplicateValues Run(int count, Func<Replicate> createWorker)
    {
        ReplicateValues run = ReplicateLoop.Run(count, measure.Values.Length, createWorker, Sample.Execution, progress);
        (ReplicateCount, FailedReplicates) = (count, run.Failed);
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
