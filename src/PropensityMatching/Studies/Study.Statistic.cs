namespace PropensityMatching;

public sealed partial class Study
{
    /// <summary>Any function of the adjusted weights, with an interval from replicates of the whole analysis.</summary>
    /// <param name="statistic">
    /// Gets one weight for each row of the data, with which each arm stands for the target population. It is called
    /// once for the estimate and once for each replicate, one call at a time, and must not depend on earlier calls.
    /// </param>
    /// <remarks>
    /// Bias correction and two-stage replication act through the weights, some of which may then be below zero.
    /// </remarks>
    public StatisticEstimator Statistic(WeightedStatistic statistic) => new(_settings, Require.NotNull(statistic));
}
