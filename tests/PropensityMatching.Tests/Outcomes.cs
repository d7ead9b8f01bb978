namespace PropensityMatching.Tests;

/// <summary>Assertions on what a fit refuses or warns of.</summary>
internal static class Outcomes
{
    public static T Refusal<T>(Action action, string pattern)
        where T : Exception => action.Should().Throw<T>().WithMessage(pattern).Which;

    public static void ShouldWarn(this IEnumerable<StudyWarning> warnings, WarningCode code, string pattern) =>
        warnings.Where(warning => warning.Code == code).Select(warning => warning.Message).Should().ContainMatch(pattern);

    public static void ShouldNotWarn(this IEnumerable<StudyWarning> warnings, WarningCode code) =>
        warnings.Should().NotContain(warning => warning.Code == code);
}
