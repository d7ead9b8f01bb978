namespace PropensityMatching;

// A design as a value.
public sealed partial class SurveyDesign : ISetting
{
    /// <summary>Whether the other states the same design.</summary>
    public override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => StoredSetting.HashOf(this);

    Options ISetting.Declare(StoredSetting stored) =>
        stored.Declare(this)
            .Given(nameof(Weight), Weight)
            .Text(nameof(Strata), Strata, (old, column) => old.WithStrata(column))
            .Text(nameof(Clusters), Clusters, (old, column) => old.WithClusters(column))
            .Text(nameof(PopulationSizes), PopulationSizes, (old, column) => old.WithPopulationSizes(column))
            .Part(nameof(ReplicateWeights), _replicates, ShippedReplicates.Create, (old, all) => old.With(all))
            .Whole(nameof(DegreesOfFreedom), DegreesOfFreedom, (old, degrees) => old.WithDegreesOfFreedom(degrees))
            .Choice<SingleClusterPolicy>(
                nameof(SingleClusterPolicy), SingleClusters, (old, policy) => old.WithSingleClusterPolicy(policy))
            .Choice<SurveyWeightUse>("WeightInScore", WeightUse, (old, use) => old.WithWeightInScore(use));

    internal static SurveyDesign Create(StoredSetting stored) =>
        stored.Has(nameof(Weight)) ? Of(stored.Text(nameof(Weight))) : EqualWeights();
}
