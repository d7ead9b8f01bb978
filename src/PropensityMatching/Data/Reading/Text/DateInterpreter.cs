namespace PropensityMatching;

/// <summary>Decides from its distinct cells whether a column of text is dates or durations.</summary>
internal static class DateInterpreter
{
    private const string StateFormat =
        "State their format with StudyData.WithDates, such as \"d/M/yyyy\" or \"M/d/yyyy\".";

    // Enough to pass over a column of ids without parsing them all.
    private const int LevelsTried = 100;

    /// <summary>Dates, durations, text with a doubt if most cells are either, or else null.</summary>
    public static Column? Interpret(CategoricalColumn text, Func<CategoricalColumn, Column> reconsider)
    {
        if (!text.Levels.Take(LevelsTried).Any(DateText.IsDateOrDuration))
        {
            return null;
        }

        double[] durations = Array.ConvertAll(text.Levels, ClockText.ParseDuration);
        if (AllRead(durations))
        {
            return Typed(text, durations, AreBands(text) ? NumberKind.Labelled : NumberKind.Duration);
        }

        double[] dayFirst = Array.ConvertAll(text.Levels, level => DateText.Parse(level, isDayFirst: true));
        double[] monthFirst = Array.ConvertAll(text.Levels, level => DateText.Parse(level, isDayFirst: false));
        bool[] needsOrder = [.. dayFirst.Zip(monthFirst, (one, other) => !one.Equals(other))];

        // One order must fit all cells, and the other not. Dates in two styles may come from two countries.
        bool isSettled = AllRead(dayFirst) != AllRead(monthFirst) && AreInOneStyle(text.Levels, needsOrder);
        if (isSettled || (AllRead(dayFirst) && !needsOrder.Contains(true)))
        {
            return Typed(text, AllRead(dayFirst) ? dayFirst : monthFirst, NumberKind.Date);
        }

        bool[] isNoDate = [.. dayFirst.Zip(monthFirst, (one, other) => double.IsNaN(one) && double.IsNaN(other))];
        if (!isNoDate.Contains(true))
        {
            string problem = "has dates whose order of day and month is ambiguous";
            return text.WithDoubt(TextDoubts.About(text, needsOrder, problem, StateFormat, reconsider));
        }

        return Stray(text, isNoDate, "dates", reconsider)
            ?? Stray(text, Array.ConvertAll(durations, double.IsNaN), "durations", reconsider);
    }

    private static bool AllRead(double[] days) => !Array.Exists(days, double.IsNaN);

    // A few that recur, such as "7 days" and "14 days", are the levels of a factor. They still give their days.
    private static bool AreBands(CategoricalColumn text) =>
        text.Levels.Length <= Math.Min(TextDoubts.MostNumericCodes, text.Length / 2)
        && text.Levels.All(level => char.IsAsciiLetter(level[^1]));

    private static bool AreInOneStyle(string[] levels, bool[] needsOrder) => levels
        .Where((_, code) => needsOrder[code])
        .DistinctBy(level => level.First(letter => !char.IsAsciiDigit(letter)))
        .Count() == 1;

    private static NumericColumn Typed(CategoricalColumn text, double[] days, NumberKind kind) =>
        new(text.Name, text.Expand(days), text, kind);

    // A few bands, such as "7 days", "14 days" and "never", are categories.
    private static CategoricalColumn? Stray(
        CategoricalColumn text, bool[] isStray, string kind, Func<CategoricalColumn, Column> reconsider)
    {
        int read = isStray.Count(stray => !stray);
        bool onlyLacksValues = read > 0
            && text.Levels.Where((_, code) => isStray[code]).All(MissingMarkers.MayMeanMissing);
        return onlyLacksValues || read > Math.Max(TextDoubts.MostNumericCodes, isStray.Length / 2)
            ? text.WithDoubt(TextDoubts.About(
                text, isStray, $"looks like {kind} but holds other text", TextDoubts.CorrectOrDeclare, reconsider))
            : null;
    }
}
