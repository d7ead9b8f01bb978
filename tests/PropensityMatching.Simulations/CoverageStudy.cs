namespace PropensityMatching.Simulations;

/// <summary>
/// A study of whether intervals cover. A subclass gives the designs, the fits and the true values. Its command, its
/// results file and its page follow from its name.
/// </summary>
internal abstract class CoverageStudy : ISimulationStudy
{
    public abstract string Name { get; }

    /// <summary>The heading of its page.</summary>
    protected abstract string Title { get; }

    /// <summary>Markdown above the table: the designs, and where the true values come from.</summary>
    protected abstract string Description { get; }

    protected virtual CoverageGoal Goal => CoverageGoal.Usual;

    public abstract IEnumerable<Scenario> Scenarios();

    public Section Report(StudyResults results) => new(
        Title,
        Goal.Summarize(results.Tallies),
        Markdown.Paragraphs([Description, CoverageTable.Legend(Goal), CoverageTable.Of(results.Tallies, Goal)]));
}
