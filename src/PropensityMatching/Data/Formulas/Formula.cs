namespace PropensityMatching;

/// <summary>The right-hand side of an R model formula. Immutable.</summary>
internal sealed class Formula
{
    public const int LongestText = 50_000;

    private readonly FormulaVariable[][] _terms;

    private Formula(string text, FormulaVariable[][] terms)
    {
        _terms = terms;
        Text = text;
        Columns = ColumnsOf(_ => true);
    }

    public string Text { get; }

    /// <summary>The columns that the terms use, spelled as in the formula.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <exception cref="ArgumentException">The text is not a formula. The message gives position and cause.</exception>
    public static Formula Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new ArgumentException("The formula is empty. Write, say, \"age + sex\", or \"1\" for no terms.");
        }

        return text.Length <= LongestText
            ? new Formula(text.Trim(), new TermParser(text).Parse())
            : throw new ArgumentException($"The formula has {text.Length} characters, and the limit is {LongestText}.");
    }

    /// <summary>The columns used as numbers somewhere, for which missing cannot be a category.</summary>
    public IReadOnlyList<string> ColumnsThatCannotBeMissing(StudyData data) =>
        ColumnsOf(variable => !variable.IsCategorical(data));

    /// <exception cref="StudyDataException">A column is absent or unfit, or the model is too large.</exception>
    public DesignMatrix Build(StudyData data) => DesignBuilder.Build(_terms, data);

    private string[] ColumnsOf(Func<FormulaVariable, bool> counts) =>
        [.. _terms.SelectMany(term => term).Where(counts).SelectMany(variable => variable.Columns).Distinct()];
}
