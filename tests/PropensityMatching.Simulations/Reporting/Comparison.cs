namespace PropensityMatching.Simulations;

/// <summary>A paper's tables beside our results.</summary>
/// <param name="cells">Every published figure, in the order of its table.</param>
internal sealed class Comparison(Cell[] cells)
{
    private const string Legend = """
        ## The tables

        Each cell has the published figure above ours, then ± the Monte Carlo error of their difference. Ours is in bold
        when they are more than three errors apart, which chance alone does to about 3 cells in 1,000. Cells that share
        samples tend to differ together. The error is √(s²/n + s²/N + r²/12), for one sample's spread s in our run, our
        n fits, the paper's N samples, and the unit r of its last printed digit.
        """;

    public string Counts => $"Of {cells.Length:N0} published figures, ours agree with {Agreeing(cells):N0}.";

    /// <summary>Each table, with its cells placed by the given headings.</summary>
    public string Tables(
        Func<string, string> titleOf, Func<PublishedFigure, string> rowOf, Func<PublishedFigure, string> columnOf)
    {
        string Table(IGrouping<string, Cell> table)
        {
            string[] columns = [.. table.Select(cell => columnOf(cell.Published)).Distinct()];
            IEnumerable<string[]> rows =
                from cell in table
                group cell by rowOf(cell.Published) into row
                let texts = row.ToDictionary(cell => columnOf(cell.Published), cell => cell.ToMarkdown())
                select (string[])[row.Key, .. columns.Select(column => texts.GetValueOrDefault(column, " "))];
            return Markdown.Paragraphs(
            [
                $"### {titleOf(table.Key)}",
                $"{Agreeing(table)} of {table.Count()} agree.",
                Markdown.Table([" ", .. columns], rows),
            ]);
        }

        return Markdown.Paragraphs([Legend, .. cells.GroupBy(cell => cell.Published.Table).Select(Table)]);
    }

    private static int Agreeing(IEnumerable<Cell> cells) => cells.Count(cell => cell.Agrees);
}
