namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.TwoStageReplication"/>.</summary>
public sealed class TwoStageVariance : ResamplingVariance<TwoStageVariance>
{
    internal TwoStageVariance(int replicates)
        : base(VarianceKind.TwoStageReplication, replicates)
    {
    }

    // Only the bias-corrected form is a smooth function of the row weights once the matches are fixed.
    internal override Uncertainty Estimate(VarianceJob job)
    {
        EffectMeasure corrected = job.Measure.BiasCorrected();
        if (corrected != job.Measure)
        {
            corrected.Evaluate();
        }

        return RowReplicates.Bootstrap(Replicates, job.Sample.Settings.Seed).Run(job, corrected, Refit.Scores);
    }

    private protected override IEnumerable<string?> Describe() => ["two-stage replication", DescribeReplicates()];
}
