namespace PropensityMatching;

/// <summary>A <see cref="SubgroupResult{TResult}"/> of any kind of result, under its labels.</summary>
/// <param name="Outcome">What the outcome is called.</param>
/// <param name="By">The label of the column of levels.</param>
/// <param name="Rows">The rows that were split. A plot does not need them counted.</param>
/// <param name="Levels">Each level that was fitted, labelled with the column and the level.</param>
/// <param name="Failures">The labels of the others.</param>
/// <param name="InteractionPValue">NaN if there is no test.</param>
/// <param name="Warnings">Those of the levels and of the test.</param>
internal sealed record Subgroups(
    string Outcome,
    string By,
    Lazy<Selection> Rows,
    Finding[] Levels,
    string[] Failures,
    double InteractionPValue,
    IReadOnlyList<StudyWarning> Warnings)
{
    /// <summary>The main effect of each level.</summary>
    public Comparison[] Comparisons => Array.ConvertAll(Levels, level => Comparison.Of(level)[0]);

    /// <summary>The levels, those that failed included, and then the test.</summary>
    public IEnumerable<ForestRow> ForestRows =>
    [
        .. Comparisons.Select(comparison => ForestRow.Of(comparison.Finding.Label, comparison)),
        .. Failures.Select(label => new ForestRow(label, Effect: null, "not fitted")),
        new ForestRow("", Effect: null, $"Interaction: {Display.Test(InteractionPValue)}"),
    ];

    /// <param name="outcome">What the outcome is called; null for its own label.</param>
    /// <param name="result">The analysis.</param>
    public static Subgroups Of<TResult>(string? outcome, SubgroupResult<TResult> result)
        where TResult : class
    {
        Finding first = Finding.Of(result.Results[0]);
        string by = first.Labels.Of(result.By);
        string Label(string level) => $"{by}: {first.Labels.Of(result.By, level)}";

        return new Subgroups(
            outcome ?? first.Label,
            by,
            new(() => Selection.Before(result.By, result.Levels[0], first)),
            [.. result.Levels.Zip(result.Results, (level, fit) => Finding.Of(Label(level), fit))],
            [.. result.Failures.Select(failure => Label(failure.Level))],
            result.InteractionPValue,
            result.Warnings);
    }
}
