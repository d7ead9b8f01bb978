using System.Text.RegularExpressions;

namespace PropensityMatching;

/// <summary>Turns the commonest parts of a formula into a paper's words, before labels replace its names.</summary>
internal static partial class FormulaWords
{
    /// <summary>"on x + factor(g) + I(x^2)" becomes "on x, g and the square of x".</summary>
    public static string OfModel(string description)
    {
        string[] terms = OuterPlus().Split(OfTerms(description));
        return terms is [_] ? terms[0] : $"{string.Join(", ", terms[..^1])} and {terms[^1]}";
    }

    public static string OfTerms(string text) => Factor().Replace(Square().Replace(text, "the square of $1"), "$1");

    [GeneratedRegex(@"(?<=^|'|\bon |\+ )I\(([\w.]+)\^2\)(?=$|'|,| \+)")]
    private static partial Regex Square();

    [GeneratedRegex(@"(?<=\bon |\+ )factor\(([\w.]+)\)(?=$|,| \+)")]
    private static partial Regex Factor();

    // One that is followed by neither an unmatched closing bracket nor an odd number of backticks.
    [GeneratedRegex(@" \+ (?=(?:[^()`]|`[^`]*`|(?<open>\()|(?<-open>\)))*$)", RegexOptions.ExplicitCapture)]
    private static partial Regex OuterPlus();
}
