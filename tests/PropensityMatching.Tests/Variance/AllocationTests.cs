namespace PropensityMatching.Tests;

public class AllocationTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(400, seed: 1);

    // A replicate keeps its few values. A buffer of the rows would be thousands of bytes.
    [Fact]
    public void Replicates_that_keep_their_matches_allocate_only_their_results()
    {
        Adjustment[] adjustments =
        [
            .. Case.Adjustments.Where(adjustment =>
                adjustment.Traits.IsSmooth || adjustment.Traits.ReusesDonors),
        ];
        foreach (
            Case valid in adjustments
                .SelectMany(Case.All)
                .Where(candidate =>
                    candidate
                        is
                    {
                        Estimand: Estimand.Ate,
                        Sampling: Sampling.NoSurvey or Sampling.Clusters,
                        Rule: { Caveat: null }
                    }))
        {
            Func<int, VarianceMethod>? create = valid.Variance.Name switch
            {
                "DoubleResampling" => count => VarianceMethod.DoubleResampling(count),
                "TwoStageReplication" => VarianceMethod.TwoStageReplication,
                "Bootstrap" => VarianceMethod.Bootstrap,
                "RaoWuBootstrap" => VarianceMethod.RaoWuBootstrap,
                _ => null,
            };
            if (create is not null)
            {
                long few = Allocated(valid with { Variance = create(100) }),
                    many = Allocated(valid with { Variance = create(200) });

                // A survival time also keeps the 32 points that give its curves their errors.
                int most = valid.Effect.Traits == SurvivalTimeEstimator.Traits ? 2000 : 500;
                ((many - few) / 100).Should().BeLessThan(most, $"{valid} should reuse its buffers");
            }
        }
    }

    private static long Allocated(Case valid)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        valid.Fit(Data, threads: 1);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
