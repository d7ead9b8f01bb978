namespace PropensityMatching.Tests;

/// <summary>ML.NET's trees wait on the thread pool, and take ten times as long while other tests fill it.</summary>
[CollectionDefinition(nameof(TreesRunAlone), DisableParallelization = true)]
public sealed class TreesRunAlone;
