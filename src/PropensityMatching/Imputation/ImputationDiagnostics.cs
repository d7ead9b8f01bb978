namespace PropensityMatching;

/// <summary>
/// The observed values beside the imputed ones, and the convergence of the chains. It is immutable, and equal by value.
/// </summary>
[TypeFormatterSource]
public sealed record ImputationDiagnostics
{
    private ImputationDiagnostics(StudyData[] sets, Completion completion)
    {
        Method = completion.Method;
        Warnings = ValueList.Of(completion.Warnings);
        Rows = ValueList.Of(completion.Traces
            .Select((trace, index) => Describe(sets, trace, index))
            .Where(row => row.ImputedCount > 0));
    }

    /// <summary>How the data sets were made.</summary>
    public string Method { get; }

    /// <summary>A row for each column of numbers that was filled in, and for the levels of each other.</summary>
    public IReadOnlyList<ImputedValues> Rows { get; }

    /// <summary>The doubts that do not depend on an analysis. A pooled result repeats them.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    /// <summary>Describes the data sets of one <see cref="Imputation"/>, or the same rows of each.</summary>
    /// <exception cref="ArgumentException">
    /// There is none, they were made otherwise, or an imputed column has been replaced.
    /// </exception>
    public static ImputationDiagnostics Of(IEnumerable<StudyData> completed)
    {
        StudyData[] sets = Require.Some<StudyData>([.. Require.NotNull(completed)], nameof(completed));
        Completion? first = sets[0].Completion;
        bool IsIntact(StudyData data) =>
            data.Completion?.ColumnsUsed == first.ColumnsUsed
            && first.Traces.All(trace => data.SlotOf(trace.Column).BeforeImputation is not null);

        return first is not null && sets.All(IsIntact)
            ? new ImputationDiagnostics(sets, first)
            : throw new ArgumentException(
                "Give data sets from one call of Impute, before any imputed column is replaced.", nameof(completed));
    }

    /// <summary>The table and the warnings, as aligned text.</summary>
    public override string ToString() => LayOut().ToText();

    /// <summary>The table and the warnings, as Markdown.</summary>
    public string ToMarkdown() => LayOut().ToMarkdown();

    private static ImputedValues Describe(StudyData[] sets, ChainTrace trace, int index)
    {
        double[] ValuesOf(Column column, IEnumerable<int> rows) => trace.Level is null
            ? [.. rows.Select(row => ((NumericColumn)column).Values[row])]
            : Indicators(column.AsCategories(), trace.Level, rows);

        Column before = sets[0].SlotOf(trace.Column).BeforeImputation!.Value;
        return new ImputedValues(
            trace,
            ValuesOf(before, sets[0].RowsWhere(row => !before.IsMissing(row))),
            Array.ConvertAll(sets, data => ValuesOf(data.GetColumn(trace.Column), data.ImputedRows(trace.Column))),
            Array.ConvertAll(sets, data => data.Completion!.Traces[index].Means));
    }

    private static double[] Indicators(CategoricalColumn column, string level, IEnumerable<int> rows) =>
        [.. rows.Select(row => column.Text(row) == level ? 1.0 : 0)];

    private ResultText LayOut()
    {
        var table = new TextTable("", "Observed", "Mean (SD) or share", "Imputed", "Mean (SD) or share", "R-hat");
        foreach (ImputedValues row in Rows)
        {
            string Summary(double mean, double spread) => row.Level is null
                ? $"{Phrases.Number(mean)} ({Phrases.Number(spread)})"
                : $"{Phrases.Fixed(100 * mean, 1)}%";

            table.Add(
                row.Name,
                Phrases.Count(row.ObservedCount),
                Summary(row.ObservedMean, row.ObservedStandardDeviation),
                Phrases.Count((long)Math.Round(row.ImputedCount)),
                Summary(row.ImputedMean, row.ImputedStandardDeviation),
                double.IsNaN(row.RHat) ? "" : Phrases.Fixed(row.RHat, 2));
        }

        return new ResultText("Observed and imputed values", [("Imputation", Method)], [table], Warnings);
    }
}
