namespace PropensityMatching;

/// <summary>The right-hand side of an R model formula. Immutable.</summary>
internal sealed class Formula
{
    public const int LongestText = 50_000;

    private Formula(string text, FormulaVariable[][] products)
    {
        Text = text;
        Products = products;
        Terms = Array.ConvertAll(products, term => string.Join(':', term.Select(variable => variable.Label)));
        Variables = [.. products.SelectMany(term => term).Distinct()];
        Columns = [.. Variables.SelectMany(variable => variable.Columns).Distinct()];
        ColumnsThatNeedValues = [.. Variables.SelectMany(variable => variable.ColumnsThatNeedValues).Distinct()];
    }

    public string Text { get; }

    /// <summary>The labels of the terms, main effects first.</summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>For each term, the variables whose product it is.</summary>
    public IReadOnlyList<FormulaVariable[]> Products { get; }

    public IReadOnlyList<FormulaVariable> Variables { get; }

    /// <summary>The columns that the terms use, spelled as in the formula.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The same without those whose missing cells the formula itself handles, by is.na().</summary>
    public IReadOnlyList<string> ColumnsThatNeedValues { get; }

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

    /// <summary>The formula of some terms, each a product of another formula's variables.</summary>
    public static Formula OfTerms(IEnumerable<FormulaVariable[]> terms)
    {
        FormulaVariable[][] products = [.. terms.DistinctBy(IdentityOf).OrderBy(term => term.Length)];
        IEnumerable<string> labels = products.Select(term => string.Join(':', term.Select(variable => variable.Label)));
        return new Formula(string.Join(" + ", labels.DefaultIfEmpty("1")), products);
    }

    /// <summary>Whether a product of variables, in any order, is one of the terms.</summary>
    public bool Has(FormulaVariable[] term) => Products.Select(IdentityOf).Contains(IdentityOf(term));

    /// <summary>The columns used as numbers somewhere, for which missing cannot be a category.</summary>
    public IReadOnlyList<string> ColumnsThatCannotBeMissing(StudyData data) =>
    [
        .. Variables.Where(variable => !variable.IsCategorical(data))
            .SelectMany(variable => variable.ColumnsThatNeedValues)
            .Distinct(),
    ];

    /// <summary>The index in <see cref="Terms"/> of each term of another formula. b:a counts as a:b.</summary>
    /// <exception cref="ArgumentException">One of them is not a term of this formula.</exception>
    public int[] IndexesOf(Formula part)
    {
        string[] own = [.. Products.Select(IdentityOf)];
        int[] indexes = [.. part.Products.Select(term => Array.IndexOf(own, IdentityOf(term)))];
        int absent = Array.IndexOf(indexes, -1);
        return absent < 0
            ? indexes
            : throw new ArgumentException(
                $"{Wording.Quote(part.Terms[absent])} is not a term of the formula {Wording.Quote(Text)}.");
    }

    /// <exception cref="StudyDataException">A column is absent or unfit, or the model is too large.</exception>
    public DesignMatrix Build(StudyData data) => new DesignBuilder(this, new FormulaScope(data)).Build();

    private static string IdentityOf(FormulaVariable[] term) =>
        string.Join(':', term.Select(variable => variable.Identity).Order(StringComparer.Ordinal));
}
