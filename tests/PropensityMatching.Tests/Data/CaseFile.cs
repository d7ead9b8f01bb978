namespace PropensityMatching.Tests;

/// <summary>The synthetic inputs that imitate users' files.</summary>
internal static class CaseFile
{
    public static string PathOf(string name) => Repository.PathOf($"tests/PropensityMatching.Tests/Data/Cases/{name}");

    public static StudyData Read(string name) => StudyData.ReadCsv(PathOf(name));

    public static Study Weighting(string formula) =>
        Study.Of("a").WithPropensity(formula).WithAdjustment(Adjustment.Weighting());

    /// <summary>The messages of one kind, as one text.</summary>
    public static string About(this IEnumerable<StudyWarning> warnings, WarningCode code) =>
        string.Join('\n', warnings.Where(warning => warning.Code == code).Select(warning => warning.Message));
}
