namespace PropensityMatching;

internal static class WarningLists
{
    public static void Add(this List<StudyWarning> warnings, WarningCode code, string message) =>
        warnings.Add(new StudyWarning(code, message));
}
