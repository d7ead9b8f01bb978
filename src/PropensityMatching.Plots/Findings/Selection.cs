namespace PropensityMatching;

/// <summary>The rows that a subgroup analysis split into levels: those read, less those that filters removed.</summary>
internal sealed class Selection(FlowStep[] steps)
{
    /// <summary>"Of 2,982 rows in the data, 1,774 were split into levels. Did not meet …: 1,208."</summary>
    public string Description => string.Join(
        ' ',
        [
            $"Of {Display.Count(steps[0].Count)} rows in the data, {Display.Count(RowCount)} were split into levels.",
            .. steps.Skip(1).Select(step => $"{step.Description}: {Display.Count(step.Count)}."),
        ]);

    private int RowCount => steps[0].Count - steps.Skip(1).Sum(step => step.Count);

    /// <summary>The part of a level's flow before its last filter, which is the one that chose the level.</summary>
    public static Selection Before(string by, string level, Finding fit)
    {
        FlowStep[] flow = [.. fit.First.Sample.Flow().Steps];
        int split = Array.FindLastIndex(
            flow, step => step.Description.EndsWith($"“{by} = {level}”", StringComparison.Ordinal));
        return new Selection(flow[..split]);
    }

    /// <summary>Whether a result was fitted to these rows: it has the same filters, and no further one.</summary>
    public bool IsThatOf(Finding finding)
    {
        AdjustedSample sample = finding.First.Sample;
        IReadOnlyList<FlowStep> flow = sample.Flow().Steps;

        // Frequencies change the number of rows, but their step follows the last filter and is no removal.
        return flow.Take(steps.Length).SequenceEqual(steps)
            && (sample.Rows.Count == RowCount || !flow[steps.Length].IsRemoval);
    }
}
