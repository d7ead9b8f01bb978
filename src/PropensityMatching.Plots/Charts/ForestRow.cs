namespace PropensityMatching;

/// <summary>A line of a forest plot.</summary>
/// <param name="Label">What stands on its left.</param>
/// <param name="Effect">What is drawn; null for a line of text alone.</param>
/// <param name="Figures">What stands on its right.</param>
internal sealed record ForestRow(string Label, Effect? Effect, string Figures)
{
    public static ForestRow Of(string label, Comparison comparison) => new(label, comparison.Shown, comparison.Figures);
}
