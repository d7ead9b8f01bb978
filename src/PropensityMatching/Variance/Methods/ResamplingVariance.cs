namespace PropensityMatching;

/// <summary>The options shared by the methods that draw random replicates, from the study's seed.</summary>
/// <typeparam name="TSelf">The method, which each option returns.</typeparam>
public abstract class ResamplingVariance<TSelf> : VarianceMethod
    where TSelf : ResamplingVariance<TSelf>
{
    private protected ResamplingVariance(string factory, int replicates)
        : base(factory) => Replicates = Require.Between(replicates, 2, 1_000_000);

    internal sealed override bool DrawsReplicates => true;

    private protected int Replicates { get; }

    /// <summary>
    /// Takes the limits and the p-value from the quantiles of the replicates; the default for double resampling. The
    /// p-value is then never below about 2 / replicates.
    /// </summary>
    public TSelf WithPercentileInterval() => With<TSelf>(copy => copy.UsesPercentiles = true);

    /// <summary>Takes the limits and the p-value from the standard error; the default for the other methods.</summary>
    public TSelf WithWaldInterval() => With<TSelf>(copy => copy.UsesPercentiles = false);

    private protected override Options Declare(StoredSetting stored) => DeclareReplicates(stored);

    private protected Options<TSelf> DeclareReplicates(StoredSetting stored) =>
        stored.Declare((TSelf)this)
            .Given(nameof(Replicates), Replicates)
            .Option("PercentileInterval", UsesPercentiles, (old, from) =>
                from.Flag("PercentileInterval") ? old.WithPercentileInterval() : old.WithWaldInterval());

    private protected string DescribeReplicates() =>
        $"{Phrases.Count(Replicates)} replicates, {(UsesPercentiles ? "percentile" : "Wald")} interval";
}
