namespace PropensityMatching;

/// <summary>A column in the first rows of a file.</summary>
/// <param name="Levels">Its distinct cells that are not missing.</param>
/// <param name="Count">The number of cells that are not missing.</param>
/// <param name="Quoting">How they are quoted.</param>
internal sealed record SampledColumn(string[] Levels, int Count, Quoting Quoting)
{
    private const int FewestToTellMeasurements = 200;

    public bool IsNumeric => Levels is [string first, ..] && NumberText.IsNumber(first);

    public bool Holds(char letter) => Array.Exists(Levels, level => level.Contains(letter));

    /// <summary>Whether reading the cells straight into numbers could lose what their text says.</summary>
    public bool NeedsText(NumberConvention convention)
    {
        // Where all is quoted, whole numbers have nothing to lose, and codes differ from measurements by recurring.
        bool mayBeCodes = Quoting == Quoting.LikeTheRest
            && Levels.Any(level => level.AsSpan().ContainsAny(".eE"))
            && (Count < FewestToTellMeasurements || Levels.Length < 0.8 * Count);
        return Quoting == Quoting.AsText || mayBeCodes || AnswerLists.MayBe(Levels, convention);
    }
}
