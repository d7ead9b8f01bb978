namespace PropensityMatching;

/// <summary>What became of every row, from those that were read to those that were analysed.</summary>
[TypeFormatterSource]
public sealed record RowFlow
{
    private readonly ValueList<string> _arms;

    internal RowFlow(IEnumerable<FlowStep> steps, string[] arms, int donorOnlyCount)
    {
        _arms = ValueList.Of(arms);
        Steps = ValueList.Of(steps);
        DonorOnlyCount = donorOnlyCount;
    }

    /// <summary>
    /// The steps in order. The first has the rows read, and the last those with weight in the estimate.
    /// </summary>
    public IReadOnlyList<FlowStep> Steps { get; }

    /// <summary>The analysed rows that found no match of their own, and count only as matches for others.</summary>
    public int DonorOnlyCount { get; }

    /// <summary>The flow as aligned text.</summary>
    public override string ToString() => Tabulate().ToText();

    /// <summary>The flow as Markdown.</summary>
    public string ToMarkdown() => Tabulate().ToMarkdown();

    /// <summary>The flow as an HTML table, with all text escaped.</summary>
    public string ToHtml() => Tabulate().ToHtml();

    private static string Count(int? count) => count is int known ? Phrases.Count(known) : "";

    private PaperTable Tabulate()
    {
        var table = new PaperTable(["What became of the row", "All", .. _arms]);
        foreach (FlowStep step in Steps)
        {
            table.Add(step.IsRemoval, [step.Description, Count(step.Count), Count(step.Treated), Count(step.Control)]);
        }

        if (DonorOnlyCount > 0)
        {
            table.Note($"Of the rows analysed, {Count(DonorOnlyCount)} found no match of their own, and count only as "
                + "matches for others.");
        }

        return table;
    }
}
