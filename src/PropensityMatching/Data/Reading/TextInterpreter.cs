namespace PropensityMatching;

/// <summary>Decides from its distinct cells whether a column of text is flags, numbers or categories.</summary>
internal static class TextInterpreter
{
    public static Column Interpret(CategoricalColumn text, DecimalConvention convention)
    {
        if (AsFlags(text.Levels) is { } flags)
        {
            return new NumericColumn(text.Name, Expand(text, flags), text);
        }

        double[] withPoint = Parse(text.Levels, '.');
        double[] withComma = Parse(text.Levels, ',');
        bool pointFits = !withPoint.Any(double.IsNaN);
        bool commaFits = !withComma.Any(double.IsNaN) && (pointFits || AllowsCommas(text, convention));
        Column Reconsider(CategoricalColumn rows) => Interpret(rows, convention);

        if (!pointFits && !commaFits)
        {
            bool usesComma = convention.Separator == ','
                || (convention.Separator != '.' && withComma.Count(double.IsNaN) < withPoint.Count(double.IsNaN));
            return text.WithDoubt(TextDoubts.StrayText(text, usesComma ? withComma : withPoint, Reconsider)
                ?? TextDoubts.ManyMeasurements(text, Reconsider));
        }

        bool isSettled = convention.IsCertain
            || (convention.Separator == '.' && !text.Levels.Any(level => level.Contains(',')));
        if (pointFits && commaFits && !isSettled && !withPoint.SequenceEqual(withComma))
        {
            return text.WithDoubt(TextDoubts.AmbiguousSeparator(text, withPoint, withComma, Reconsider));
        }

        double[] numbers = pointFits && !(commaFits && convention.Separator == ',') ? withPoint : withComma;
        if (!text.Levels.Any(LooksLikeId))
        {
            return new NumericColumn(text.Name, Expand(text, numbers));
        }

        return TextDoubts.MergedIds(text, numbers, Reconsider) is { } doubt
            ? text.WithDoubt(doubt)
            : new NumericColumn(text.Name, Expand(text, numbers), text);
    }

    /// <summary>For cells that the caller typed as strings: categories, unless they are plainly measurements.</summary>
    public static Column KeepAsText(CategoricalColumn text) => text.Levels.Length == 0
        ? new NumericColumn(text.Name, Expand(text, []))
        : text.WithDoubt(TextDoubts.ManyMeasurements(text, KeepAsText));

    // Among decimal points a 1,5 is a slip, which must not turn the 1.234 beside it into a thousand.
    private static bool AllowsCommas(CategoricalColumn text, DecimalConvention convention) =>
        convention.Separator == ',' || !(convention.IsCertain || text.Levels.Any(level => level.Contains('.')));

    private static bool LooksLikeId(string level) => (level is ['0', _, ..] || level.Length > 15)
        && !level.AsSpan().TrimStart('-').ContainsAnyExceptInRange('0', '9');

    private static double[]? AsFlags(string[] levels)
    {
        if (levels.Length == 0 || !levels.All(level => level.Length <= "false".Length))
        {
            return null;
        }

        // A lone F or N is more likely a sex or a region than a flag.
        string[] words = [.. levels.Select(level => level.ToUpperInvariant())];
        bool areInitials = words.Distinct().ToArray() is ["F", "T"] or ["N", "Y"];
        return areInitials || words.All(word => word is "TRUE" or "FALSE" or "YES" or "NO")
            ? [.. words.Select(word => word[0] is 'T' or 'Y' ? 1.0 : 0.0)]
            : null;
    }

    private static double[] Parse(string[] levels, char separator) =>
        Array.ConvertAll(levels, level => NumberText.TryParse(level, separator, out double value) ? value : double.NaN);

    private static double[] Expand(CategoricalColumn text, double[] numbers) =>
        Array.ConvertAll(text.Codes, code => code < 0 ? double.NaN : numbers[code]);
}
