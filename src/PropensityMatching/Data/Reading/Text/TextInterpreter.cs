namespace PropensityMatching;

/// <summary>Decides from its distinct cells whether a column of text is flags, dates, numbers or categories.</summary>
internal static class TextInterpreter
{
    public static Column Interpret(CategoricalColumn text, NumberConvention convention)
    {
        Column Reconsider(CategoricalColumn rows) => Interpret(rows, convention);

        if (FlagText.ParseAll(text.Levels) is { } flags)
        {
            return new NumericColumn(text.Name, text.Expand(flags), text);
        }

        // Numbers, dates and lists all have a digit, but for Inf.
        if (!Array.Exists(text.Levels, MayBeValue) && text.Levels.Length > 0)
        {
            return text;
        }

        if (AnswerLists.MustBe(text.Levels))
        {
            return text;
        }

        if (AnswerLists.MayBe(text.Levels, convention))
        {
            return text.WithDoubt(TextDoubts.ListsOrDecimals(text, Reconsider));
        }

        return DateInterpreter.Interpret(text, Reconsider) ?? AsNumbers(text, convention, Reconsider);
    }

    /// <summary>For cells that the caller typed as strings: categories, unless they are plainly measurements.</summary>
    public static Column KeepAsText(CategoricalColumn text) => text.Levels.Length == 0
        ? new NumericColumn(text.Name, text.Expand([]))
        : text.WithDoubt(TextDoubts.ManyMeasurements(text, KeepAsText));

    /// <summary>For the strings of a Stata or SAS file, which has no type for flags such as Y and N.</summary>
    public static Column AsFlagsOrText(CategoricalColumn text) => FlagText.ParseAll(text.Levels) is { } flags
        ? new NumericColumn(text.Name, text.Expand(flags), text)
        : KeepAsText(text);

    private static Column AsNumbers(
        CategoricalColumn text, NumberConvention convention, Func<CategoricalColumn, Column> reconsider)
    {
        double[] withPoint = Parse(text.Levels, '.');
        double[] withComma = Parse(text.Levels, ',');
        bool pointFits = !withPoint.Any(double.IsNaN);
        bool commaFits = !withComma.Any(double.IsNaN) && (pointFits || AllowsCommas(text, convention));
        if (!pointFits && !commaFits)
        {
            bool usesComma = convention.Separator == ','
                || (convention.Separator != '.' && withComma.Count(double.IsNaN) < withPoint.Count(double.IsNaN));
            return text.WithDoubt(TextDoubts.StrayText(text, usesComma ? withComma : withPoint, reconsider)
                ?? TextDoubts.ManyMeasurements(text, reconsider));
        }

        bool isSettled = convention.IsCertain
            || (convention.Separator == '.' && !text.Levels.Any(level => level.Contains(',')));
        if (pointFits && commaFits && !isSettled && !withPoint.SequenceEqual(withComma))
        {
            return text.WithDoubt(TextDoubts.AmbiguousSeparator(text, withPoint, withComma, reconsider));
        }

        bool readsPoints = pointFits && !(commaFits && convention.Separator == ',');
        double[] numbers = readsPoints ? withPoint : withComma;
        bool hasIds = text.Levels.Any(LooksLikeId);
        if (hasIds && TextDoubts.MergedIds(text, numbers, reconsider) is { } doubt)
        {
            return text.WithDoubt(doubt);
        }

        if (readsPoints && KindOfCodes(text.Levels, numbers, convention) is NumberKind kind)
        {
            return new NumericColumn(text.Name, text.Expand(numbers), text, kind);
        }

        return hasIds
            ? new NumericColumn(text.Name, text.Expand(numbers), text)
            : new NumericColumn(text.Name, text.Expand(numbers)) { Zeros = ZerosOf(text, readsPoints ? '.' : ',') };
    }

    private static byte[]? ZerosOf(CategoricalColumn text, char separator) =>
        text.Levels.All(level => IsBare(level.Replace(separator, '.'))) ? PaddingZeros.Of(text, separator) : null;

    private static bool IsBare(string number) => number.All("0123456789.eE+-".Contains);

    private static bool MayBeValue(string level) =>
        level.AsSpan().ContainsAnyInRange('0', '9') || NumberText.TryParse(level, '.', out _);

    // Among decimal points a 1,5 is a slip, which must not turn the 1.234 beside it into a thousand.
    private static bool AllowsCommas(CategoricalColumn text, NumberConvention convention) =>
        convention.Separator == ',' || !(convention.IsCertain || text.Levels.Any(level => level.Contains('.')));

    private static bool LooksLikeId(string level) => (level is ['0', _, ..] || level.Length > 15)
        && !level.AsSpan().TrimStart('-').ContainsAnyExceptInRange('0', '9');

    // For text such as "250.10" or "042.0", which the number would not give back; null for any other.
    private static NumberKind? KindOfCodes(string[] levels, double[] numbers, NumberConvention convention)
    {
        if ((convention.Quoting == Quoting.None && !convention.IsTyped)
            || !levels.All(IsBare)
            || levels.SequenceEqual(numbers.Select(number => NumericColumn.Format(number))))
        {
            return null;
        }

        // While no two spellings are one number, a key such as "007" can still find the 7 of another table.
        return convention.IsTyped && numbers.Distinct().Count() == numbers.Length
            ? NumberKind.Plain
            : NumberKind.Quoted;
    }

    private static double[] Parse(string[] levels, char separator) =>
        Array.ConvertAll(levels, level => NumberText.TryParse(level, separator, out double value) ? value : double.NaN);
}
