namespace PropensityMatching;

/// <summary>A box of a flow diagram.</summary>
/// <param name="IsRemoval">Whether it branches off. Otherwise it holds all that remain.</param>
/// <param name="Text">Its first line.</param>
/// <param name="Counts">Its second line, which may be empty.</param>
internal sealed record FlowBox(bool IsRemoval, string Text, string Counts);
