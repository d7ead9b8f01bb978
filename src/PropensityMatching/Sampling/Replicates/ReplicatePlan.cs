namespace PropensityMatching;

/// <summary>Writes one replicate: the factor on each unit's weight, and how many times the unit was drawn.</summary>
internal delegate void DrawReplicate(int index, double[] multipliers, int[] copies);

/// <summary>A set of replicates, each of them another weight vector for the same analysis.</summary>
/// <param name="Count">The number of replicates.</param>
/// <param name="CreateDraw">Called once for each thread.</param>
/// <param name="DegreesOfFreedom">Those of the variance.</param>
/// <param name="Scales">The factor on each squared deviation; null for random replicates.</param>
internal sealed record ReplicatePlan(
    int Count, Func<DrawReplicate> CreateDraw, double DegreesOfFreedom, double[]? Scales = null)
{
    /// <summary>Repeats a measure under each replicate. Its deviations are taken as those of the job's own.</summary>
    public Uncertainty Run(VarianceJob job, EffectMeasure measure, Refit refit)
    {
        double[] shift = new double[measure.Values.Length];
        Vectors.AddMultiple(job.Measure.Values, -1, measure.Values, shift);
        Replicate CreateWorker()
        {
            EffectMeasure own = measure.For(measure.Sample.NewReplica(refit));
            (DrawReplicate draw, int rows) = (CreateDraw(), job.Cohort.Count);
            (double[] multipliers, int[] copies) = (Arrays.Zeroed<double>(rows), Arrays.Zeroed<int>(rows));
            return (index, values) =>
            {
                draw(index, multipliers, copies);
                own.Sample.Update(multipliers, copies);
                own.Evaluate();
                Vectors.AddMultiple(own.Values, 1, shift, values);
            };
        }

        return Scales is null
            ? job.Resample(Count, CreateWorker, DegreesOfFreedom)
            : job.Enumerate(Scales, CreateWorker, DegreesOfFreedom);
    }
}
