using System.Text;

namespace PropensityMatching;

/// <summary>
/// One HTML page or Word file for a whole study: the flow of rows, the baseline table, balance, overlap and weights,
/// crude beside adjusted effects, subgroups, E-values, curves, and the methods with their references.
/// </summary>
/// <remarks>
/// A report is immutable and safe to share between threads. The page has no scripts and asks for no other file. It
/// shows the data's labels, and holds no row of the data. Its layout and wording may change between releases.
/// </remarks>
public sealed partial class StudyReport
{
    private readonly string _title;
    private Finding[] _outcomes = [];
    private Subgroups[] _subgroups = [];
    private BaselineOptions _baseline = BaselineOptions.Default;
    private ReportAdditions _additions = new();

    private StudyReport(string title) => _title = title;

    /// <summary>Starts a report.</summary>
    /// <exception cref="ArgumentException">The title is blank.</exception>
    public static StudyReport Of(string title)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(title);
        return new StudyReport(title);
    }

    /// <summary>Adds an outcome, with one or more of its effects.</summary>
    /// <param name="label">What the report calls the outcome.</param>
    /// <param name="results">
    /// Its effects. Those of another adjustment or other rows get their own flow and balance.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The label is blank, there is no result or one is null, or one differs from the others of the report in its
    /// arms or its confidence level.
    /// </exception>
    public StudyReport WithOutcome(string label, params EffectResult[] results) => WithFindings(label, results);

    /// <summary>Adds an outcome, with one or more effects that were pooled over imputations.</summary>
    /// <inheritdoc cref="WithOutcome(string, EffectResult[])"/>
    public StudyReport WithOutcome(string label, params PooledResult[] results) => WithFindings(label, results);

    /// <summary>Adds a subgroup analysis.</summary>
    /// <param name="outcome">
    /// What the report calls the outcome. If it has the same analysis of the same rows, that heads the levels.
    /// </param>
    /// <param name="result">The analysis.</param>
    /// <exception cref="ArgumentException">
    /// The label is blank, or the result is null or differs from the others in its arms or its confidence level.
    /// </exception>
    public StudyReport WithSubgroups<TResult>(string outcome, SubgroupResult<TResult> result)
        where TResult : class
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(outcome);
        ArgumentNullException.ThrowIfNull(result);
        var subgroups = Subgroups.Of(outcome, result);
        RequireAlike(outcome, subgroups.Levels, nameof(result));
        return With(copy => copy._subgroups = [.. _subgroups, subgroups]);
    }

    /// <summary>
    /// Says which columns the baseline table describes, and how. The default is the study's covariates.
    /// </summary>
    /// <exception cref="ArgumentNullException">The options are null.</exception>
    public StudyReport WithBaseline(BaselineOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return With(copy => copy._baseline = options);
    }

    /// <summary>The text of the page. The crude effects and the curves are fitted now.</summary>
    /// <exception cref="InvalidOperationException">The report has no result.</exception>
    /// <exception cref="StudyDataException">The baseline table names a column that it cannot describe.</exception>
    public string ToHtml() => Fill(new HtmlPage(_title)).ToString();

    /// <summary>
    /// Writes a Word file if the path ends in <c>.docx</c>, and otherwise the page in UTF-8, in place of any file at
    /// the path. A failure leaves that file as it was.
    /// </summary>
    /// <exception cref="ArgumentException">The path is blank.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <inheritdoc cref="ToHtml" path="/exception"/>
    public void Write(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        byte[] file = path.EndsWith(".docx", StringComparison.OrdinalIgnoreCase)
            ? Fill(new WordDocument(_title)).Finish()
            : Encoding.UTF8.GetBytes(ToHtml());
        SafeFile.Write(path, stream => stream.Write(file));
    }

    /// <summary>The title, and how many results the report has.</summary>
    public override string ToString() =>
        $"{_title} (effects: {Display.Count(_outcomes.Length)}; subgroup analyses: {Display.Count(_subgroups.Length)})";

    private static string Arms(Finding finding)
    {
        AdjustedSample sample = finding.First.Sample;
        return finding.Several is { } several
            ? $"all pairs of '{sample.Treatment}' = {Naming.List(several.Arms.Select(arm => arm.Own.Size.Value))}"
            : $"'{sample.Treatment}' = {sample.Treated.Value} with {sample.Control.Value}";
    }

    private ReportContent Content() => _outcomes.Length + _subgroups.Length > 0
        ? new ReportContent(_outcomes, _subgroups, _baseline) { Additions = _additions }
        : throw new InvalidOperationException("The report has no result. Call WithOutcome or WithSubgroups.");

    private StudyReport With(Action<StudyReport> change)
    {
        var copy = (StudyReport)MemberwiseClone();
        change(copy);
        return copy;
    }

    private StudyReport WithFindings(string label, object[] results)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(label);
        ArgumentNullException.ThrowIfNull(results);
        if (results.Length == 0 || Array.Exists(results, result => result is null))
        {
            throw new ArgumentException(
                $"Give the outcome '{label}' at least one result, and no null.", nameof(results));
        }

        Finding[] findings = Array.ConvertAll(results, result => Finding.Of(label, result));
        RequireAlike(label, findings, nameof(results));
        return With(copy => copy._outcomes = [.. _outcomes, .. findings]);
    }

    // The headings of the tables name the arms and the level once for all results.
    private void RequireAlike(string label, Finding[] added, string parameter)
    {
        Finding first = _outcomes.Concat(_subgroups.SelectMany(each => each.Levels)).Concat(added).First();
        foreach (Finding finding in added)
        {
            if (!string.Equals(Arms(finding), Arms(first), StringComparison.OrdinalIgnoreCase))
            {
                throw new ArgumentException(
                    $"'{label}' compares {Arms(finding)}, but the report compares {Arms(first)}. Write a report for "
                        + "each comparison.",
                    parameter);
            }

            if (finding.Methods.ConfidenceLevel != first.Methods.ConfidenceLevel)
            {
                throw new ArgumentException(
                    $"'{label}' has {Display.Percent(finding.Methods.ConfidenceLevel)} intervals, but the report has "
                        + $"{Display.Percent(first.Methods.ConfidenceLevel)}. Fit every result with one confidence "
                        + "level.",
                    parameter);
            }
        }
    }
}
