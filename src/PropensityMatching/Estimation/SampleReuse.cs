namespace PropensityMatching;

/// <summary>Checks that a sample is the one that an estimator would make of the same data.</summary>
internal static class SampleReuse
{
    /// <exception cref="ArgumentException">Another study made the sample.</exception>
    /// <exception cref="InvalidOperationException">The study's weights depend on the outcome.</exception>
    /// <exception cref="StudyDataException">The effect cannot use the sample's rows.</exception>
    public static void Check(
        AdjustedSample sample, StudySettings study, OutcomeColumns outcome, CancellationToken cancellation)
    {
        StudySettings theirs = sample.Fitted.Settings with { MaxThreads = study.MaxThreads };
        if (!StoredSetting.AreEqual(theirs, study) && !LearnsTheSame(sample.Fitted, theirs, study, cancellation))
        {
            throw new ArgumentException(
                $"The sample comes from another study. {Difference(Lines(theirs), Lines(study))} Make both from one "
                    + "Study.",
                nameof(sample));
        }

        if (study.KeepsLostOutcomes)
        {
            throw new InvalidOperationException(
                "WithAttrition weights for one outcome, so its sample serves no other fit. Pass the data to Fit.");
        }

        PersonRules.RequireSameSpells(sample.Fitted.Cohort, outcome);
        RequireSameRows(sample.Fitted.Cohort, outcome);
    }

    // A caller's learner need not know when it equals another, so two that are named alike are judged by their scores.
    private static bool LearnsTheSame(
        FittedSample sample, StudySettings theirs, StudySettings ours, CancellationToken cancellation)
    {
        if (!StoredSetting.Of(theirs).HasSameValues(StoredSetting.Of(ours)))
        {
            return false;
        }

        StudySettings onSameRows = ours with { StatedExclusions = sample.Cohort.Exclusions };
        var again = FittedSample.Of(sample.Cohort.Given, onSameRows, OutcomeColumns.None, [], cancellation);
        return sample.Scores.All.Zip(again.Scores.All).All(fits => fits.First.Means.SequenceEqual(fits.Second.Means));
    }

    private static string Difference(string[] theirs, string[] ours) =>
        theirs.SequenceEqual(ours)
            ? "The two differ in a learner's settings, or in the survey's replicate columns or multipliers."
            : $"It has {Only(theirs, ours)}, and this estimator has {Only(ours, theirs)}.";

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
        RowStatus[]? wanted = RowSelection.Exclusions(data, cohort.Settings, outcome, [], cohort.Spells);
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
