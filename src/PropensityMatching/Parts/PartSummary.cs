namespace PropensityMatching;

/// <summary>The summary of a model that has no treatment.</summary>
internal static class PartSummary
{
    public static ResultSummary Of(
        string model,
        string variance,
        double level,
        IReadOnlyList<Effect> effects,
        IReadOnlyList<StudyWarning> warnings) =>
        new()
        {
            Methods = new AnalysisMethods
            {
                Effect = model,
                Adjustment = "none",
                Variance = variance,
                ConfidenceLevel = level,
                Version = AnalysisMethods.LibraryVersion,
            },
            Effects = effects,
            DegreesOfFreedom = effects.Count > 0 ? effects[0].DegreesOfFreedom : double.PositiveInfinity,
            Warnings = warnings,
        };
}
