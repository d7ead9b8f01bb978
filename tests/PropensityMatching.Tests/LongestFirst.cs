using Xunit.Abstractions;

[assembly: TestCollectionOrderer("PropensityMatching.Tests.LongestFirst", "PropensityMatching.Tests")]

namespace PropensityMatching.Tests;

/// <summary>Starts the long classes first, so that none runs alone at the end while the other cores are idle.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] LongClasses =
    [
        nameof(ConformanceTests),
        nameof(VarianceSimulationTests),
        nameof(SymmetryTests),
        nameof(InvarianceTests),
        nameof(SnapshotTests),
        nameof(StressTests),
        nameof(AllocationTests),
    ];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderByDescending(collection => LongClasses.Contains(collection.DisplayName.Split('.')[^1]));
}
