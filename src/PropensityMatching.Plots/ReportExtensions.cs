namespace PropensityMatching;

/// <summary>The <see cref="StudyReport"/> of one result, named after its treatment and its outcome.</summary>
public static class ReportExtensions
{
    /// <summary>The report, as the text of a page.</summary>
    /// <exception cref="ArgumentNullException">The result is null.</exception>
    public static string ToHtml(this EffectResult result) => ReportOf(result).ToHtml();

    /// <inheritdoc cref="ToHtml(EffectResult)"/>
    public static string ToHtml(this PooledResult result) => ReportOf(result).ToHtml();

    /// <inheritdoc cref="ToHtml(EffectResult)"/>
    public static string ToHtml<TResult>(this SubgroupResult<TResult> result)
        where TResult : class => ReportOf(result).ToHtml();

    /// <summary>
    /// Writes the report, as a Word file if the path ends in <c>.docx</c> and otherwise as a page in UTF-8, in place
    /// of any file at the path. A failure leaves that file as it was.
    /// </summary>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="ArgumentException">The path is blank.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteReport(this EffectResult result, string path) => ReportOf(result).Write(path);

    /// <inheritdoc cref="WriteReport(EffectResult, string)"/>
    public static void WriteReport(this PooledResult result, string path) => ReportOf(result).Write(path);

    /// <inheritdoc cref="WriteReport(EffectResult, string)"/>
    public static void WriteReport<TResult>(this SubgroupResult<TResult> result, string path)
        where TResult : class => ReportOf(result).Write(path);

    private static StudyReport ReportOf(EffectResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Titled(result).WithOutcome(Naming.Outcome(result), result);
    }

    private static StudyReport ReportOf(PooledResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Titled(result.Results[0]).WithOutcome(Naming.Outcome(result.Results[0]), result);
    }

    private static StudyReport ReportOf<TResult>(SubgroupResult<TResult> result)
        where TResult : class
    {
        ArgumentNullException.ThrowIfNull(result);
        Finding level = Finding.Of(result.Results[0]);
        return Titled(level.First).WithSubgroups(level.Label, result);
    }

    private static StudyReport Titled(EffectResult result) =>
        StudyReport.Of($"The effect of {result.Sample.Labels.Of(result.Sample.Treatment)}");
}
