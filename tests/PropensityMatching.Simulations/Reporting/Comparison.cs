namespace PropensityMatching.Simulations;

/// <summary>A paper's tables beside our results, with the marked cells grouped by cause.</summary>
internal sealed class Comparison
{
    private readonly Cell[] _cells;
    private readonly Cause[] _causes;

    /// <param name="cells">Every published figure, in the order of its table.</param>
    /// <param name="causes">The causes. One that takes no marked cell stays off the page.</param>
    public Comparison(IEnumerable<Cell> cells, IEnumerable<Cause> causes)
    {
        _cells = [.. cells];
        Cause[] candidates = [.. causes];
        _causes = [.. candidates.Intersect(Marked.Select(cell => CauseOf(cell, candidates)).OfType<Cause>())];
    }

    /// <summary>The counts of cells compared, marked and unexplained, as a sentence.</summary>
    public string Counts
    {
        get
        {
            int marked = Marked.Count(), open = Marked.Count(cell => CauseOf(cell)?.IsEstablished != true);
            return marked == 0
                ? $"All {_cells.Length:N0} published figures agree."
                : $"Of {_cells.Length:N0} published figures, {marked} are marked ({open} with no established cause).";
        }
    }

    /// <summary>The causes with their evidence, then the marked cells that have none.</summary>
    public string Causes
    {
        get
        {
            string[] others = [.. Marked.Where(cell => CauseOf(cell) is null).Select(Describe)];
            IEnumerable<string> items = _causes.Select(cause =>
                $"**{LabelOf(cause)}. {cause.Title}** ({CellCount(Marked.Count(cell => CauseOf(cell) == cause))}).\n"
                + cause.Evidence);
            return Markdown.List(others.Length == 0
                ? items
                : items.Append($"**? No cause established** ({CellCount(others.Length)}).\n{Markdown.List(others)}"));
        }
    }

    private IEnumerable<Cell> Marked => _cells.Where(cell => cell.IsMarked);

    /// <summary>Each table, folded, with its cells placed by the given headings.</summary>
    public string Tables(
        Func<string, string> titleOf, Func<PublishedFigure, string> rowOf, Func<PublishedFigure, string> columnOf) =>
        Markdown.Paragraphs(_cells.GroupBy(cell => cell.Published.Table).Select(table =>
        {
            string[] columns = [.. table.Select(cell => columnOf(cell.Published)).Distinct()];
            IEnumerable<string[]> rows = table.GroupBy(cell => rowOf(cell.Published)).Select(string[] (row) =>
            [
                row.Key,
                .. columns.Select(column => row.SingleOrDefault(cell => columnOf(cell.Published) == column) is Cell cell
                    ? cell.ToMarkdown(LabelOf(CauseOf(cell)))
                    : " "),
            ]);
            return Markdown.Folded(
                $"{titleOf(table.Key)}: {table.Count(cell => cell.IsMarked)} of {table.Count()} marked",
                Markdown.Table([" ", .. columns], rows));
        }));

    private static Cause? CauseOf(Cell cell, Cause[] causes) =>
        Array.Find(causes, cause => cause.Covers(cell.Published));

    private static string CellCount(int count) => count == 1 ? "1 cell" : $"{count} cells";

    private static string Describe(Cell cell) =>
        $"Table {cell.Published.Table}, {cell.Published.Scenario}, {cell.Published.Method}, "
        + $"{cell.Published.Statistic}: {cell.Published.Text} against our {cell.OursAsPrinted}, "
        + $"{cell.ErrorsApart:F1} errors apart.";

    private Cause? CauseOf(Cell cell) => CauseOf(cell, _causes);

    private string LabelOf(Cause? cause) => cause is null
        ? "?"
        : $"{(char)('A' + Array.IndexOf(_causes, cause))}{(cause.IsEstablished ? "" : "?")}";
}
