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
        _inquiries = [.. cells.Select(cell => Inquiry.Into(cell, causes))];
    }

    /// <summary>The counts of cells compared and marked, and what came of the marked ones, as sentences.</summary>
    public string Counts
    {
        get
        {
            Inquiry[] marked = [.. Marked];
            IEnumerable<string> outcomes =
                from inquiry in marked
                orderby inquiry.Verdict
                group inquiry by Describe(inquiry.Verdict) into outcome
                select $"{outcome.Key} in {outcome.Count()}";
            return marked.Length == 0
                ? $"All {_inquiries.Length:N0} published figures agree."
                : $"Of {_inquiries.Length:N0} published figures, {marked.Length} are marked. A rerun of their cause "
                    + $"{string.Join(", ", outcomes)}.";
        }
    }

    /// <summary>The causes with their evidence, then the marked cells whose rerun falls short.</summary>
    public string Causes
    {
        get
        {
            string[] open =
            [
                .. from inquiry in Marked
                   where inquiry.Verdict == Verdict.Short
                   select inquiry.Describe(LetterOf(inquiry.Cause)),
            ];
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

    private static string Describe(Verdict verdict) => verdict switch
    {
        Verdict.Reproduced => "agrees",
        Verdict.Consistent => "agrees within a wider error",
        Verdict.Near => "comes near",
        _ => "falls short",
    };

    private string Describe(Cause cause)
    {
        Inquiry[] touched = Array.FindAll(_inquiries, inquiry => inquiry.Cause == cause);
        Inquiry[] without = Array.ConvertAll(touched, inquiry => Inquiry.Into(inquiry.Cell, _causes.Except([cause])));
        string earlier = without.All(inquiry => inquiry.Rerun is not null)
            ? $" the reruns above with {without.Count(inquiry => inquiry.RerunAgrees)},"
            : "";
        return $"**{LetterOf(cause)}. {cause.Title}.**\n{cause.Evidence}\n*Of the {touched.Length} figures that it "
            + $"applies to, ours agree with {touched.Count(inquiry => !inquiry.Cell.IsMarked)},{earlier} and this "
            + $"rerun with {touched.Count(inquiry => inquiry.RerunAgrees)}.*";
    }

    private string LetterOf(Cause? cause) => cause is null ? "" : $"{(char)('A' + Array.IndexOf(_causes, cause))}";
}
