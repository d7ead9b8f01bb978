namespace PropensityMatching;

/// <summary>The columns in which an analysis needs a value, and what a gap in each of them leads to.</summary>
internal sealed class ColumnNeeds
{
    private readonly StudyData _data;
    private readonly CohortSettings _settings;

    /// <exception cref="StudyDataException">A column is absent, or is both a response and a covariate.</exception>
    public ColumnNeeds(StudyData data, CohortSettings settings, OutcomeColumns outcome)
    {
        _data = data;
        _settings = settings;
        Formula[] formulas =
        [
            .. settings.Formulas.Append(outcome.Covariates)
                .OfType<Formula>()
                .Where(formula => formula != settings.BalanceFormula),
        ];
        string[] outcomes = [.. outcome.Names, .. settings.ModelResponses];
        Array.ForEach(formulas, formula => RefuseAsCovariates(formula, [settings.Treatment, .. outcomes]));

        IEnumerable<Column> needed = ColumnsOf([.. settings.ValueColumns, .. outcome.Names, .. outcome.Others])
            .Concat(ColumnsOf(settings.ExactColumns).Where(column => !HasOwnCategory(column)))
            .Concat(formulas.SelectMany(NeedingValues));
        foreach (Formula formula in settings.ReweightingFormulas)
        {
            RefuseAsCovariates(formula, outcome.Names);
            needed = needed.Concat(NeedingValues(formula));
        }

        if (settings.KeepsLostOutcomes)
        {
            needed = needed.Except(ColumnsOf(outcome.Names));
        }

        if (settings.Survey?.Weight is string weight)
        {
            needed = needed.Prepend(data.GetColumn(weight));
        }

        Sort([.. needed.Distinct()]);
    }

    /// <summary>The columns whose gaps drop the row.</summary>
    public List<Column> Dropping { get; } = [];

    /// <summary>The columns whose gaps are refused, each with what the user can do.</summary>
    public List<(Column Column, string Remedy)> Refusing { get; } = [];

    private string Remedy(Column column, MissingValues policy) =>
        _settings.Survey?.Weight is string weight && _data.GetColumn(weight) == column
            ? "Every row needs a survey weight. If these rows are outside the weight's subsample, leave them out with "
                + "MissingValues.DropRows, which keeps their clusters in the design."
        : policy == MissingValues.OwnCategory
            ? "Only a categorical covariate can give missing its own category. Fill in the values, or use "
                + "MissingValues.DropRows."
            : "Fill in the values, or call WithMissingValues with MissingValues.DropRows or, for a factor, "
                + "MissingValues.OwnCategory. To keep the rows, name the column in Imputation's Impute, or for an "
                + "outcome call WithAttrition.";

    private void Sort(Column[] needed)
    {
        foreach (Column column in needed)
        {
            MissingValues policy = _settings.PolicyFor(_data, column);
            if (policy == MissingValues.DropRows)
            {
                Dropping.Add(column);
            }
            else
            {
                Refusing.Add((column, Remedy(column, policy)));
            }
        }

        // Dropping rows for a column that only the balance table reads changes the estimate, so it must be named.
        IEnumerable<Column> shown = _settings.BalanceFormula is Formula balance ? NeedingValues(balance) : [];
        foreach (Column column in shown.Except(needed))
        {
            if (_settings.StatedPolicyFor(_data, column) == MissingValues.DropRows)
            {
                Dropping.Add(column);
            }
            else
            {
                Refusing.Add((column, "Fill in the values, or take it out of WithBalance."));
            }
        }
    }

    private Column[] ColumnsOf(IEnumerable<string> names) => [.. names.Select(_data.GetColumn)];

    private bool HasOwnCategory(Column column) => _settings.PolicyFor(_data, column) == MissingValues.OwnCategory;

    private IEnumerable<Column> NeedingValues(Formula formula) =>
        ColumnsOf(formula.ColumnsThatNeedValues).Where(column =>
            !HasOwnCategory(column) || ColumnsOf(formula.ColumnsThatCannotBeMissing(_data)).Contains(column));

    private void RefuseAsCovariates(Formula formula, string[] responses)
    {
        if (ColumnsOf(responses).Intersect(ColumnsOf(formula.Columns)).FirstOrDefault() is Column response)
        {
            throw new StudyDataException(
                $"Column '{response.Name}' is the treatment or an outcome, and cannot also be a covariate. "
                    + $"Take it out of the formula '{formula.Text}'.",
                response.Name);
        }
    }
}
