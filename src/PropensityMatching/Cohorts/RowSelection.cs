namespace PropensityMatching;

/// <summary>Applies the policy for missing values, and leaves out rows whose survey weight is zero.</summary>
internal static class RowSelection
{
    /// <summary>Why each row is left out, or null when every row is kept.</summary>
    public static RowStatus[]? Exclusions(
        StudyData data,
        CohortSettings settings,
        OutcomeColumns outcome,
        List<StudyWarning> warnings)
    {
        RowStatus[]? statuses = null;
        if (settings.Survey?.ReadWeights(data) is double[] weights && Array.IndexOf(weights, 0.0) >= 0)
        {
            statuses = Array.ConvertAll(weights, weight => weight == 0 ? RowStatus.ZeroWeight : RowStatus.Used);
            int count = statuses.Count(status => status == RowStatus.ZeroWeight);
            warnings.Add(WarningCode.RowsDropped, $"Left out {Rows(count)} with a survey weight of zero.");
        }

        var gaps = new List<string>();
        foreach (Column column in ColumnsThatNeedValues(data, settings, outcome).Where(column => column.HasMissing))
        {
            int[] rows = [.. data.RowsWhere(row => column.IsMissing(row) && statuses?[row] != RowStatus.ZeroWeight)];
            if (rows.Length == 0)
            {
                continue;
            }

            if (settings.MissingValues != MissingValues.DropRows)
            {
                throw data.Fault(column.Name, rows, "is missing", Remedy(settings.MissingValues));
            }

            statuses ??= new RowStatus[data.RowCount];
            Array.ForEach(rows, row => statuses[row] = RowStatus.MissingValue);
            gaps.Add($"{Phrases.Count(rows.Length)} in '{column.Name}'");
        }

        // Dropping rows for a column that only the balance table reads would change the estimate.
        foreach (
            Column column in settings.BalanceFormula is Formula balance
                ? NeedingValues(data, settings, balance).Select(data.GetColumn)
                : [])
        {
            int[] rows =
            [
                .. data.RowsWhere(row => column.IsMissing(row) && (statuses?[row] ?? RowStatus.Used) == RowStatus.Used),
            ];
            if (rows.Length > 0)
            {
                throw data.Fault(column.Name, rows, "is missing", "Fill in the values, or take it out of WithBalance.");
            }
        }

        if (gaps.Count > 0 && statuses?.Count(status => status == RowStatus.MissingValue) is int dropped)
        {
            warnings.Add(
                WarningCode.RowsDropped,
                $"Dropped {Rows(dropped)} of {Phrases.Count(data.RowCount)} for missing values: "
                    + $"{Phrases.List(gaps)}.");
        }

        return statuses;
    }

    private static Column[] ColumnsThatNeedValues(StudyData data, CohortSettings settings, OutcomeColumns outcome)
    {
        bool ownCategory = settings.MissingValues == MissingValues.OwnCategory;
        Formula[] formulas =
        [
            .. settings
                .Formulas.Append(outcome.Covariates)
                .OfType<Formula>()
                .Where(formula => formula != settings.BalanceFormula),
        ];
        string[] responses =
        [
            settings.Treatment,
            .. outcome.Names,
            .. settings.ModelResponses,
        ];
        foreach (Formula formula in formulas)
        {
            RefuseAsCovariates(data, formula, responses);
        }

        IEnumerable<string> names = settings
            .ValueColumns.Concat(outcome.Names)
            .Concat(ownCategory ? [] : settings.ExactColumns)
            .Concat(formulas.SelectMany(formula => NeedingValues(data, settings, formula)));
        return [.. names.Select(data.GetColumn).Distinct()];
    }

    private static IReadOnlyList<string> NeedingValues(StudyData data, CohortSettings settings, Formula formula) =>
        settings.MissingValues == MissingValues.OwnCategory
            ? formula.ColumnsThatCannotBeMissing(data)
            : formula.Columns;

    private static void RefuseAsCovariates(StudyData data, Formula formula, string[] responses)
    {
        Column[] covariates = [.. formula.Columns.Select(data.GetColumn)];
        if (responses.Select(data.GetColumn).FirstOrDefault(covariates.Contains) is Column response)
        {
            throw new StudyDataException(
                $"Column '{response.Name}' is the treatment or an outcome, and cannot also be a covariate. "
                    + $"Take it out of the formula '{formula.Text}'.",
                response.Name);
        }
    }

    private static string Rows(int count) => Phrases.Count(count, "row", "rows");

    private static string Remedy(MissingValues policy) =>
        policy == MissingValues.OwnCategory
            ? "Only a categorical covariate can give missing its own category. Fill in the values, or use "
                + "MissingValues.DropRows."
            : "Fill in the values, or call WithMissingValues with MissingValues.DropRows or MissingValues.OwnCategory.";
}
