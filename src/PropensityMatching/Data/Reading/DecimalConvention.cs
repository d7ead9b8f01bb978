namespace PropensityMatching;

/// <summary>What is known of a source's decimal separator, which decides what 1,234 means.</summary>
/// <param name="Separator">The separator to expect, or <see cref="NoSeparator"/>.</param>
/// <param name="IsCertain">Whether the user or the source's other numbers say so.</param>
internal readonly record struct DecimalConvention(char Separator, bool IsCertain)
{
    /// <summary>Stands for a separator that each column must show for itself.</summary>
    public const char NoSeparator = '\uFFFF';

    public static DecimalConvention PointAssumed => new('.', IsCertain: false);

    /// <summary>Looks for cells that are numbers with only one of the two separators, such as 0.25 or 12,5.</summary>
    public static DecimalConvention Detect(IEnumerable<string> cells, char delimiter)
    {
        bool hasPoints = false;
        bool hasCommas = false;
        foreach (string cell in cells)
        {
            bool withPoint = NumberText.TryParse(cell, '.', out _);
            bool withComma = NumberText.TryParse(cell, ',', out _);
            hasPoints |= withPoint && !withComma;
            hasCommas |= withComma && !withPoint;
        }

        if (hasPoints != hasCommas)
        {
            // Between commas, a quoted "1,2" may be a list, which must not turn 1.234 elsewhere into a thousand.
            return hasCommas && delimiter == ',' ? new(',', IsCertain: false) : new(hasPoints ? '.' : ',', true);
        }

        return delimiter == ',' ? PointAssumed : new(NoSeparator, IsCertain: false);
    }
}
