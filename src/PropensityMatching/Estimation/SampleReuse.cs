namespace PropensityMatching;

/// <summary>Checks that a sample is the one that an estimator would make of the same data.</summary>
internal static class SampleReuse
{
    /// <exception cref="ArgumentException">Another study made the sample.</exception>
    /// <exception cref="InvalidOperationException">The study's weights depend on the outcome.</exception>
    /// <exception cref="StudyDataException">The effect cannot use the sample's rows.</exception>
    public static void Check(AdjustedSample sample, StudySettings study, OutcomeColumns outcome)
    {
        string[] theirs = Lines(sample.Fitted.Settings);
        string[] ours = Lines(study);
        if (!theirs.SequenceEqual(ours))
        {
            throw new ArgumentException(
                $"The sample comes from another study. It has {Only(theirs, ours)}, and this estimator has "
                    + $"{Only(ours, theirs)}. Make both from one Study.",
                nameof(sample));
        }

        if (study.Attrition is not null)
        {
            throw new InvalidOperationException(
                "WithAttrition weights for one outcome, so its sample serves no other fit. Pass the data to Fit.");
        }

        RequireSameRows(sample.Fitted.Cohort, outcome);
    }

    private static string[] Lines(StudySettings study) =>
        [.. SettingsText.Facts(study).Select(fact => $"{fact.Label}: {fact.Text}")];

    private static string Only(string[] lines, string[] others)
    {
        string[] own = [.. lines.Except(others).Select(line => $"'{line}'")];
        return own.Length == 0 ? "no such setting" : string.Join(" and ", own);
    }

    // Rows dropped after the adjustment would leave matches broken and weights that stand for nobody.
    private static void RequireSameRows(Cohort cohort, OutcomeColumns outcome)
    {
        StudyData data = cohort.Source;
        RowStatus[]? wanted = RowSelection.Exclusions(data, cohort.Settings, outcome, []);
        static bool Keeps(RowStatus[]? statuses, int row) => statuses is null || statuses[row] == RowStatus.Used;

        int[] lost = [.. data.RowsWhere(row => Keeps(cohort.Exclusions, row) && !Keeps(wanted, row))];
        if (lost.Length > 0)
        {
            string[] read = [.. outcome.Names, .. outcome.Others, .. outcome.Covariates?.Columns ?? []];
            Column column = read.Select(data.GetColumn).First(column => Array.Exists(lost, column.IsMissing));
            throw data.Fault(
                column.Name,
                Array.FindAll(lost, column.IsMissing),
                "is missing",
                "The sample was adjusted with those rows, and would not be balanced without them. Pass the data to "
                    + "Fit, which drops them before it adjusts, or keep them by imputation or WithAttrition.");
        }

        int unused = data.RowsWhere(row => !Keeps(cohort.Exclusions, row) && Keeps(wanted, row)).Count();
        if (unused > 0)
        {
            throw new StudyDataException(
                $"The sample lacks {Phrases.Count(unused, "row", "rows")} that this effect can use, which were dropped "
                    + "for another outcome. Take the sample from Study.Adjust, or pass the data to Fit.");
        }
    }
}
