namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.TwoStageReplication"/>.</summary>
public sealed class TwoStageReplicationVariance : ResamplingVariance<TwoStageReplicationVariance>
{
    internal TwoStageReplicationVariance(int replicates)
        : base(nameof(TwoStageReplication), replicates)
    {
    }

    /// <summary>Repeats the analysis under any plan's weights, with the matches kept and the models refitted.</summary>
    internal static Uncertainty KeepingMatches(VarianceJob job, ReplicatePlan plan)
    {
        // Only the bias-corrected form is a smooth function of the row weights once the matches are fixed.
        EffectMeasure corrected = job.Measure.BiasCorrected();
        if (corrected != job.Measure)
        {
            corrected.Evaluate();
        }

        return job.Repeat(plan, corrected, Refit.Scores);
    }

    internal override Suitability? Judge(Combination combination) =>
        combination is { Adjustment.ReusesDonors: true, Effect.CanCorrectBias: true, KnowsUnits: true }
            ? Suitability.Preferred(Preference.Replication)
            : null;

    internal override string ReferenceFor(Combination combination) => Citations.YangZhang;

    internal override Uncertainty Estimate(VarianceJob job)
    {
        Cohort cohort = job.Cohort;
        ReplicatePlan plan =
            cohort.Survey is not null ? ClusterReplicates.RaoWu(cohort.UnitsToDraw, Replicates, job.Seed)
            : job.ExactUnits is RowGroups units
                ? RowReplicates.Bootstrap(units, cohort.ContentRanks, Replicates, job.Seed)
            : RowReplicates.Bootstrap(cohort.ContentRanks, Replicates, job.Seed);
        return KeepingMatches(job, plan);
    }

    private protected override IEnumerable<string?> Describe() => ["two-stage replication", DescribeReplicates()];
}
