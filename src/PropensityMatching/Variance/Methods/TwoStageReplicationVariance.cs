namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.TwoStageReplication"/>.</summary>
public sealed class TwoStageReplicationVariance : ResamplingVariance<TwoStageReplicationVariance>
{
    internal TwoStageReplicationVariance(int replicates)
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

        int seed = job.Sample.Settings.Seed;
        ReplicatePlan plan = job.ExactUnits() is RowGroups units
            ? RowReplicates.Bootstrap(units, Replicates, seed)
            : RowReplicates.Bootstrap(Replicates, seed);
        return plan.Run(job, corrected, Refit.Scores);
    }

    private protected override IEnumerable<string?> Describe() => ["two-stage replication", DescribeReplicates()];
}
