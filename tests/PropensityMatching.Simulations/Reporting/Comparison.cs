namespace PropensityMatching.Simulations;

/// <summary>A paper's tables beside our results, with the marked cells grouped by cause.</summary>
internal sealed class Comparison
{
    private readonly Inquiry[] _inquiries;
    private readonly Cause[] _causes;

    /// <param name="cells">Every published figure, in the order of its table.</param>
    /// <param name="causes">The causes, from the most general to the most specific, as the page lists them.</param>
    public Comparison(IEnumerable<Cell> cells, Cause[] causes)
    {
        _causes = causes;
        _inquiries = [.. cells.Select(cell => Inquiry.Into(cell, Enumerable.Reverse(causes)))];
    }

    /// <summary>The counts of cells compared and marked, and what came of the marked ones, as sentences.</summary>
    public string Counts
    {
        get
        {
            Inquiry[] marked = [.. Marked];
            Inquiry[] predicted = Array.FindAll(marked, inquiry => inquiry.Cause?.IsFitted != true);
            (int Count, string Outcome)[] outcomes =
            [
                (predicted.Count(inquiry => inquiry.IsReproduced), "reproduced by a rerun of their cause"),
                (predicted.Count(inquiry => inquiry.IsApproached), "nearly so"),
                (marked.Except(predicted).Count(inquiry => !inquiry.IsOpen), "only with a fitted factor"),
                (marked.Count(inquiry => inquiry.IsOpen), "where the rerun falls short"),
            ];
            string parts = string.Join(
                ", ", outcomes.Where(part => part.Count > 0).Select(part => $"{part.Count} {part.Outcome}"));
            return marked.Length == 0
                ? $"All {_inquiries.Length:N0} published figures agree."
                : $"Of {_inquiries.Length:N0} published figures, {marked.Length} are marked: {parts}.";
        }
    }

    /// <summary>The causes with their evidence, then the marked cells whose rerun falls short.</summary>
    public string Causes
    {
        get
        {
            string[] open =
                [.. from inquiry in Marked where inquiry.IsOpen select inquiry.Describe(LetterOf(inquiry.Cause))];
            IEnumerable<string> items = _causes.Select(Describe);
            return Markdown.List(
                open.Length == 0 ? items : items.Append($"**? Where the rerun falls short.**\n{Markdown.List(open)}"));
        }
    }

    private IEnumerable<Inquiry> Marked => _inquiries.Where(inquiry => inquiry.Cell.IsMarked);

    /// <summary>Each table, folded, with its cells placed by the given headings.</summary>
    public string Tables(
        Func<string, string> titleOf, Func<PublishedFigure, string> rowOf, Func<PublishedFigure, string> columnOf) =>
        Markdown.Paragraphs(_inquiries.GroupBy(inquiry => inquiry.Cell.Published.Table).Select(table =>
        {
            string[] columns = [.. table.Select(inquiry => columnOf(inquiry.Cell.Published)).Distinct()];
            IEnumerable<string[]> rows =
                from inquiry in table
                group inquiry by rowOf(inquiry.Cell.Published) into row
                let texts = row.ToDictionary(
                    inquiry => columnOf(inquiry.Cell.Published), inquiry => inquiry.ToMarkdown(LetterOf(inquiry.Cause)))
                select (string[])[row.Key, .. columns.Select(column => texts.GetValueOrDefault(column, " "))];
            return Markdown.Folded(
                $"{titleOf(table.Key)}: {table.Count(inquiry => inquiry.Cell.IsMarked)} of {table.Count()} marked",
                Markdown.Table([" ", .. columns], rows));
        }));

    private string Describe(Cause cause)
    {
        Inquiry[] touched = Array.FindAll(_inquiries, inquiry => inquiry.Cause == cause);
        return $"**{LetterOf(cause)}. {cause.Title}.**\n{cause.Evidence}\n*Figures it applies to: {touched.Length}. "
            + $"Ours agree with {touched.Count(inquiry => !inquiry.Cell.IsMarked)}, and the "
            + $"{(cause.IsFitted ? "fitted " : "")}rerun with {touched.Count(inquiry => inquiry.IsReproduced)}.*";
    }

    private string LetterOf(Cause? cause) => cause is null ? "" : $"{(char)('A' + Array.IndexOf(_causes, cause))}";
}
