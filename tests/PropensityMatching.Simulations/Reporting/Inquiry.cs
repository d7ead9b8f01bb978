namespace PropensityMatching.Simulations;

/// <summary>A cell, the cause that applies to it if any, and its figure on that cause's rerun.</summary>
internal sealed record Inquiry(Cell Cell, Cause? Cause, Cell? Rerun)
{
    private const double ShareOfGapLeft = 1.0 / 3;

    public bool RerunAgrees => Rerun is { IsMarked: false };

    public Verdict Verdict => Rerun switch
    {
        { IsMarked: false } when Rerun.Gap <= Cell.ErrorsAllowed * Cell.Error => Verdict.Reproduced,
        { IsMarked: false } => Verdict.Consistent,
        not null when Rerun.Gap <= ShareOfGapLeft * Cell.Gap => Verdict.Near,
        _ => Verdict.Short,
    };

    /// <summary>Takes the last cause that applies, whatever its result, so that a cell has only one try.</summary>
    public static Inquiry Into(Cell cell, IEnumerable<Cause> causes)
    {
        foreach (Cause cause in causes.Reverse())
        {
            if (cause.Rerun(cell.Published) is Measurement rerun)
            {
                return new Inquiry(cell, cause, cell with { Ours = rerun });
            }
        }

        return new Inquiry(cell, null, null);
    }

    public string ToMarkdown(string letter)
    {
        string sign = Verdict switch
        {
            Verdict.Reproduced => "",
            Verdict.Consistent => "°",
            Verdict.Near => "≈",
            _ => "?",
        };
        return Cell.IsMarked
            ? $"{Cell.Published.Text}<br>**{Cell.OursWithError}**<br>{letter}{sign} {Rerun?.OursWithError}"
            : $"{Cell.Published.Text}<br>{Cell.OursWithError}";
    }

    public string Describe(string letter) =>
        $"Table {Cell.Published.Table}, {Cell.Published.Scenario}, {Cell.Published.Method}, "
        + $"{Cell.Published.Statistic}: published {Cell.Published.Text}, ours {Cell.OursWithError}"
        + (Rerun is null ? ", no cause found." : $", rerun {letter} {Rerun.OursWithError}.");
}
