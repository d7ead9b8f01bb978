using System.Globalization;

namespace PropensityMatching;

/// <summary>Warns of cells that can be used as they are, but may not mean what they say.</summary>
internal static class ColumnReview
{
    /// <summary>Reviews the columns that an analysis uses. Each warning is given once.</summary>
    /// <param name="data">The rows that are analysed.</param>
    /// <param name="values">Columns that are used as they are, such as an outcome.</param>
    /// <param name="formulas">The formulas, in which a factor's code of 99 is just a level.</param>
    /// <param name="warnings">Receives the warnings.</param>
    public static void Run(
        StudyData data, string[] values, Formula[] formulas, List<StudyWarning> warnings)
    {
        List<StudyWarning?> found = [];
        foreach (string name in values)
        {
            found.AddRange([data.SlotOf(name).Warning, OfLevels(data.GetColumn(name)), OfMarkers(data, name)]);
        }

        foreach (Formula formula in formulas)
        {
            found.AddRange(formula.Columns.Select(name => OfLevels(data.GetColumn(name))));
            found.AddRange(formula.ColumnsThatCannotBeMissing(data).Select(name => OfMarkers(data, name)));
            found.AddRange(formula.Variables
                .Select(variable => ColumnAsFactor(variable.Syntax))
                .OfType<string>()
                .Select(name => OfMergedCodes(data.GetColumn(name))));
            found.AddRange(formula.Variables.OfType<FactorVariable>().Select(factor => OfReference(data, factor)));
        }

        found.Add(OfSingleImputation(data, values.Concat(formulas.SelectMany(formula => formula.Columns))));
        warnings.AddRange(found.OfType<StudyWarning>().Distinct());
    }

    /// <summary>Reviews the columns that only put rows into groups. A null name is passed over.</summary>
    public static void OfGroups(StudyData data, string?[] names, List<StudyWarning> warnings)
    {
        foreach (string? name in names)
        {
            Column? column = name is null ? null : data.GetColumn(name);
            if (column is not null
                && (OfLevels(column) ?? OfMergedCodes(column)) is { } warning
                && !warnings.Contains(warning))
            {
                warnings.Add(warning);
            }
        }
    }

    /// <summary>
    /// Warns of an outcome such as 1 = Yes, 2 = No, whose mean looks like a risk and may be its reverse.
    /// </summary>
    public static void OfNumericOutcome(Column outcome, List<StudyWarning> warnings)
    {
        if (outcome is NumericColumn numbers && AnswerCodes.Review(numbers) is string finding)
        {
            warnings.Add(WarningCode.SuspectValues, finding);
        }
    }

    /// <summary>The spellings that a file gave to one number, such as '250.1' and '250.10'.</summary>
    public static string[] SpellingsOfOneNumber(Column column) => column is NumericColumn { Zeros: not null }
        ? [.. column.AsCodes().Levels
            .GroupBy(level => double.Parse(level.Replace("Inf", "Infinity"), CultureInfo.InvariantCulture))
            .Where(alike => alike.Skip(1).Any())
            .Select(alike => string.Join(" and ", alike.Select(Wording.Quote)))]
        : [];

    /// <summary>The warning that names levels which differ only in case or spacing, or null.</summary>
    public static StudyWarning? OfLevels(Column column)
    {
        if (column is not CategoricalColumn text)
        {
            return null;
        }

        Dictionary<string, string> firstOfKind = new(StringComparer.OrdinalIgnoreCase);
        List<string> pairs = [];
        foreach (string level in text.Levels)
        {
            string key = WithoutSpacing(level);
            if (!firstOfKind.TryAdd(key, level))
            {
                pairs.Add($"{Wording.Quote(firstOfKind[key])} and {Wording.Quote(level)}");
            }
        }

        return pairs.Count == 0 ? null : new StudyWarning(
            WarningCode.LookAlikeLevels,
            $"Column {Wording.Quote(column.Name)} has levels that differ only in case or spacing, and they count as "
            + $"different: {Phrases.List(pairs)}. If they mean the same, give them one spelling with WithColumn.");
    }

    // Pooling drops this warning, since it is the remedy.
    private static StudyWarning? OfSingleImputation(StudyData data, IEnumerable<string> names) =>
        data.Completion is Completion completion
        && names.Distinct().Where(name => data.ImputedRows(name).Any()).ToArray() is [_, ..] imputed
            ? new StudyWarning(
                WarningCode.SingleImputation,
                $"This is one of {Phrases.Count(completion.Count)} completed data sets. By itself it takes the imputed "
                + $"values of {Phrases.Names(imputed)} as known, so its intervals are too short. Pool them all with "
                + "FitImputed.")
            : null;

    private static string? ColumnAsFactor(Syntax syntax) =>
        syntax is { Kind: SyntaxKind.Call, Symbol: "factor" or "as.factor" or "relevel", Operands: [var input, ..] }
            ? input.Kind == SyntaxKind.Column ? input.Symbol : ColumnAsFactor(input)
            : null;

    // No effect in a subgroup depends on the reference, but a user who filters may read the coefficients.
    private static StudyWarning? OfReference(StudyData data, FactorVariable factor) =>
        data.LastFilter is { By: null } && factor.LostReference(data)
            ? new StudyWarning(
                WarningCode.ColumnsDropped,
                $"No row has the reference level of {Wording.Quote(factor.Label)}, so its first level stands in.")
            : null;

    // A dose of 2.5 and one of 2.50 are the same level, and only the user knows that these are not doses.
    private static StudyWarning? OfMergedCodes(Column column) => SpellingsOfOneNumber(column) is [_, ..] merged
        ? new StudyWarning(
            WarningCode.LookAlikeLevels,
            $"Column {Wording.Quote(column.Name)} was read as numbers, so these count as one level: "
            + $"{Phrases.List(merged)}. If they are different codes, name the column in CsvOptions.WithTextColumns.")
        : null;

    private static StudyWarning? OfMarkers(StudyData data, string name)
    {
        if (data.GetColumn(name) is NumericColumn { Kind: NumberKind.Date } dates)
        {
            return OfFarDates(dates);
        }

        if (data.GetColumn(name) is not NumericColumn column || double.IsNaN(column.SuspectNines))
        {
            return null;
        }

        string nines = NumericColumn.Format(column.SuspectNines);
        int count = column.Values.AsSpan().Count(column.SuspectNines);
        return new StudyWarning(
            WarningCode.SuspectValues,
            $"Column {Wording.Quote(column.Name)} is {nines} in {Phrases.Count(count, "row", "rows")}, far outside its "
            + "other values. If that means missing, say so with StudyData.WithMissingMarkers.");
    }

    private static StudyWarning? OfFarDates(NumericColumn column)
    {
        string Describe(double day) => $"{Days.FormatDate(day)} in "
            + Phrases.Count(column.Values.Count(value => Math.Floor(value) == day), "row", "rows");

        return FarDates.Find(column.Values) is [_, ..] far
            ? new StudyWarning(
                WarningCode.SuspectValues,
                $"Column {Wording.Quote(column.Name)} is {Phrases.List(far.Select(Describe))}, far from its other "
                + "dates. If that means 'still followed', state FollowUp.WithClosingDate. If it means missing, say "
                + "so with StudyData.WithMissingMarkers.")
            : null;
    }

    // Format characters, such as the space of zero width, cannot be seen.
    private static string WithoutSpacing(string level)
    {
        static bool IsSpacing(char letter) =>
            char.IsWhiteSpace(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format;

        return level.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? string.Concat(level.Where(letter => !IsSpacing(letter)))
            : level;
    }
}
