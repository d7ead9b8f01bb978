namespace PropensityMatching;

/// <summary>Checks completed data sets against the analysis that is about to pool them.</summary>
/// <param name="sets">The completed data sets.</param>
/// <param name="treatment">The column of the groups that the analysis compares, if any.</param>
/// <param name="outcome">The columns of its outcome.</param>
/// <param name="others">All its other columns.</param>
internal sealed class ImputationReview(
    StudyData[] sets, string? treatment, OutcomeColumns outcome, IEnumerable<string?> others)
{
    /// <summary>The column of a subgroup analysis, or null.</summary>
    public string? By { get; init; }

    /// <summary>Columns, such as given scores, that the analysis reads and no imputation should.</summary>
    public string[] Scores { get; init; } = [];

    /// <summary>What the analysis does with a column's gaps.</summary>
    public Func<Column, MissingValues> PolicyFor { get; init; } = _ => MissingValues.Refuse;

    /// <summary>The same, if it was stated for that column by name.</summary>
    public Func<Column, MissingValues?> StatedPolicyFor { get; init; } = _ => null;

    /// <summary>How the data sets were made; null unless they all come from one imputation.</summary>
    public Completion? Completion =>
        sets[0].Completion is Completion first && sets.All(data => data.Completion?.ColumnsUsed == first.ColumnsUsed)
            ? first
            : null;

    /// <summary>That in words.</summary>
    public string Method => Completion switch
    {
        null => $"{Phrases.Count(sets.Length)} data sets completed by the caller",
        { Count: int count, Method: string method } =>
            count == sets.Length ? method : $"{Phrases.Count(sets.Length)} data sets taken from {method}",
    };

    private StudyData Data => sets[0];

    // The columns whose relation the analysis measures.
    private string[] Compared => Named([treatment, .. outcome.Names, By]);

    private string[] Analysed => Named([treatment, .. outcome.Names, outcome.FollowUp?.Entry, .. others, By]);

    public List<StudyWarning> Run()
    {
        List<StudyWarning> warnings = [.. sets.SelectMany(data => data.Completion?.Warnings ?? []).Distinct()];
        string[] read = [.. Analysed, .. Scores];
        if (sets.All(data => read.All(name => AreAlike(Data.GetColumn(name), data.GetColumn(name)))))
        {
            warnings.Add(
                WarningCode.DoubtfulImputation,
                "The completed data sets are the same in every column of the analysis, so pooling adds no "
                + "uncertainty. If values were filled in, draw them afresh for each set; if none was, call Fit.");
        }

        if (Data.Completion is Completion completion)
        {
            string[] imputed = Array.FindAll(Analysed, name => Data.ImputedRows(name).Any());
            OfOmittedColumns(completion, imputed, warnings);
            OfSubgroups(completion, imputed, warnings);
            OfPolicies(imputed, warnings);
            OfGaps(imputed, warnings);
        }

        return warnings;
    }

    private static bool AreAlike(Column first, Column second) =>
        first == second
        || (first.Length == second.Length
            && (first is NumericColumn numbers && second is NumericColumn other
                ? numbers.Values.AsSpan().SequenceEqual(other.Values)
                : Enumerable.Range(0, first.Length).All(row => first.Text(row) == second.Text(row))));

    private string[] Named(string?[] names) =>
        [.. names.OfType<string>().Select(name => Data.GetColumn(name).Name).Distinct()];

    // Values imputed without a column are unrelated to it, which undoes the adjustment or dilutes the effect.
    private void OfOmittedColumns(Completion completion, string[] imputed, List<StudyWarning> warnings)
    {
        // A column made afterwards may come from those that took part. To impute gaps would undo their own category.
        bool CouldTakePart(Column column) =>
            column is not CodesColumn
            && Data.SlotOf(column.Name).Completion is not null
            && !(column.HasMissing && PolicyFor(column) == MissingValues.OwnCategory);

        string[] omitted =
            [.. Analysed.Except(completion.ColumnsUsed).Where(name => CouldTakePart(Data.GetColumn(name)))];
        if (omitted.Length > 0)
        {
            warnings.Add(
                WarningCode.ImputationOmitsColumn,
                $"The imputation did not use {Phrases.Names(omitted)}, so the imputed values are unrelated to "
                    + "what the analysis relates them to, which biases the effect. Impute from every column of the "
                    + "analysis.");
        }

        string[] unrelated =
        [
            .. from name in imputed
               let lacking = completion.LeftOut[name].Intersect(Compared.Contains(name) ? Analysed : Compared)
               where lacking.Any()
               select $"{Wording.Quote(name)} without {Phrases.Names(lacking)}",
        ];
        if (unrelated.Length > 0)
        {
            warnings.Add(
                WarningCode.ImputationOmitsColumn,
                $"A limit on the predictors imputed {Wording.List(unrelated)}, which biases the effect. Name "
                    + $"{Phrases.Names(Compared)} in WithMaxPredictors, and those left out in any WithPredictors.");
        }
    }

    // Imputing within the arms or within the levels keeps their interaction, and so does a column that crosses them.
    private void OfSubgroups(Completion completion, string[] imputed, List<StudyWarning> warnings)
    {
        bool IsFixedInGroups(string name) =>
            completion.Groups is string groups
            && Data.Texts(groups).Zip(Data.Texts(name)).Distinct().Count() == Data.Texts(groups).Distinct().Count();

        if (By is not null && imputed.Length > 0 && !Named([treatment, By]).Any(IsFixedInGroups))
        {
            string groups = treatment is not null && Data.ImputedRows(By).Any() ? treatment : By;
            warnings.Add(
                WarningCode.DoubtfulImputation,
                $"The imputation of {Phrases.Names(imputed)} took the effect to be the same at every level of "
                    + $"{Wording.Quote(By)}, which draws the subgroups together. Impute again with "
                    + $"WithGroups({Advice.Literal(groups)}).");
        }
    }

    private void OfPolicies(string[] imputed, List<StudyWarning> warnings)
    {
        string[] overridden = Array.FindAll(
            imputed,
            name => Data.GetColumn(name) is { HasMissing: false } column
                && StatedPolicyFor(column) == MissingValues.OwnCategory);
        if (overridden.Length > 0)
        {
            warnings.Add(
                WarningCode.DoubtfulImputation,
                $"The gaps of {Phrases.Names(overridden)} were to be their own category, but were imputed. Leave it "
                    + "out of Impute, or drop that policy.");
        }
    }

    private void OfGaps(string[] imputed, List<StudyWarning> warnings)
    {
        Column AsGaps(string name)
        {
            double[] values = new double[Data.RowCount];
            foreach (int row in Data.ImputedRows(name))
            {
                values[row] = double.NaN;
            }

            return new NumericColumn(name, values);
        }

        var pattern = new GapPattern(Data, [treatment, .. outcome.Names], outcome.FollowUp);
        if (pattern.NoteOn(Array.ConvertAll(imputed, AsGaps)) is [_, ..] note)
        {
            warnings.Add(
                WarningCode.SelectiveGaps,
                $"{note.TrimStart()} Imputation allows for that only if, given its columns, a gap says nothing more "
                    + "about the unseen value.");
        }
    }
}
