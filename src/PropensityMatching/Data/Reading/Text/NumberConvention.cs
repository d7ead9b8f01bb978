namespace PropensityMatching;

/// <summary>What is known of how a column writes numbers, which decides what 1,234 means.</summary>
/// <param name="Separator">The decimal separator to expect, or <see cref="NoSeparator"/>.</param>
/// <param name="IsCertain">Whether the user or the source's other numbers say so.</param>
internal sealed record NumberConvention(char Separator, bool IsCertain)
{
    /// <summary>Stands for a separator that each column must show for itself.</summary>
    public const char NoSeparator = '\uFFFF';

    public static NumberConvention PointAssumed { get; } = new('.', IsCertain: false);

    /// <summary>Whether the user gave the separator.</summary>
    public bool IsStated { get; init; }

    public Quoting Quoting { get; init; }

    /// <summary>Whether the cells came as strings from a source that has types.</summary>
    public bool IsTyped { get; init; }

    /// <summary>
    /// Looks for cells that are numbers with only one of the two separators, such as 0.25 or 12,5. Columns of text
    /// and of lists such as "1,2" have no say.
    /// </summary>
    public static NumberConvention Detect(IEnumerable<SampledColumn> columns, char delimiter)
    {
        bool hasPoints = false;
        bool hasCommas = false;
        foreach (SampledColumn column in columns)
        {
            if (!column.Holds(',') && (hasPoints || !column.Holds('.')))
            {
                continue;
            }

            int numbers = 0;
            bool needsPoint = false;
            bool needsComma = false;
            foreach (string cell in column.Levels)
            {
                bool withPoint = NumberText.TryParse(cell, '.', out _);
                bool withComma = NumberText.TryParse(cell, ',', out _);
                numbers += withPoint || withComma ? 1 : 0;
                needsPoint |= withPoint && !withComma;
                needsComma |= withComma && !withPoint;
            }

            bool isNumeric = 2 * numbers >= column.Levels.Length;
            hasPoints |= isNumeric && needsPoint;
            hasCommas |= isNumeric && needsComma && !MayHoldLists(column, Unsettled(delimiter));
        }

        if (hasPoints == hasCommas)
        {
            return Unsettled(delimiter);
        }

        // Between commas, a decimal comma is too odd to turn 1.234 elsewhere into a thousand.
        return hasPoints ? new('.', IsCertain: true) : new(',', IsCertain: delimiter != ',');
    }

    private static NumberConvention Unsettled(char delimiter) =>
        delimiter == ',' ? PointAssumed : new(NoSeparator, IsCertain: false);

    // Lists may stand among other answers, such as "none".
    private static bool MayHoldLists(SampledColumn column, NumberConvention ofFile)
    {
        NumberConvention convention = ofFile with { Quoting = column.Quoting };
        string[] withCommas = Array.FindAll(column.Levels, cell => cell.Contains(',') && NumberText.IsNumber(cell));
        return AnswerLists.MayBe(column.Levels, convention) || AnswerLists.MayBe(withCommas, convention);
    }
}
