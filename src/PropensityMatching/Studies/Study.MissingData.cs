namespace PropensityMatching;

// Rows with gaps, and rows that stand for several.
public sealed partial class Study
{
    /// <summary>
    /// States what to do about missing values in some columns. The others follow the policy for the whole study, and a
    /// later call for the same column replaces this one.
    /// </summary>
    public Study WithMissingValues(MissingValues policy, params string[] columns)
    {
        Require.Defined(policy);
        IEnumerable<ColumnPolicy> stated = Require.Columns(columns).Select(name => new ColumnPolicy(name, policy));
        return new(_settings with { MissingValuesByColumn = [.. _settings.MissingValuesByColumn, .. stated] });
    }

    /// <summary>
    /// Keeps the rows whose outcome is missing. They count in the propensity model and the target population, and the
    /// others stand for them, weighted by the inverse of their chance of having an outcome.
    /// </summary>
    /// <param name="formula">
    /// The whole logistic model for having an outcome, as the right-hand side of an R formula. Name the treatment in
    /// it.
    /// </param>
    public Study WithAttrition(string formula) =>
        new(StudySettings.With(_settings, new Attrition(Formula.Parse(formula))));

    /// <summary>
    /// States that each row stands for a number of identical units. Every result is that of the data with its rows so
    /// repeated, and the sample's lists and indexes refer to the repeated rows.
    /// </summary>
    /// <param name="column">The column of counts: whole numbers, zero or more.</param>
    public Study WithFrequencyWeights(string column) => new(_settings with { Frequencies = Require.Column(column) });

    /// <summary>
    /// States which rows belong to one person, who is then the unit of the analysis. With
    /// <see cref="FollowUp.WithEntry"/>, rows that start where the last stopped are one follow-up, with the covariates
    /// of the first. A person's other rows are a cluster, and none is matched to another of them.
    /// </summary>
    /// <remarks>A treatment that changes within a follow-up is refused: it needs a <see cref="TargetTrial"/>.</remarks>
    /// <param name="column">The person's id.</param>
    public Study WithPersons(string column) => new(_settings with { Persons = Require.Column(column) });
}
