namespace PropensityMatching;

/// <summary>
/// A result as one HTML page: the effect, the warnings, the rows, the design, balance, overlap, sensitivity, and a
/// methods paragraph with its references.
/// </summary>
/// <remarks>
/// The page has no scripts and asks for no other file. It names columns and levels, and holds no row of the data.
/// Its layout and wording may change between releases.
/// </remarks>
public static class ReportExtensions
{
    /// <summary>The report, as the text of a page.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static string ToHtml(this EffectResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return ReportPage.Of(result);
    }

    /// <summary>Writes the report in UTF-8, in place of any file at the path.</summary>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The path is blank.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteReport(this EffectResult result, string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        SafeFile.Write(path, result.ToHtml());
    }
}
