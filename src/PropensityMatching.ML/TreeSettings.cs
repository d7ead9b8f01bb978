namespace PropensityMatching;

/// <summary>The options of <see cref="BoostedTrees"/>.</summary>
internal sealed record TreeSettings(int MostTrees, int Leaves, int LeafSize, double LearningRate);
