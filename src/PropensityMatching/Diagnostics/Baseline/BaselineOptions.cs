namespace PropensityMatching;

/// <summary>Which columns a baseline table describes, and how.</summary>
/// <remarks>
/// Unless told otherwise, it counts the levels of text, of a column that has two values or labelled levels, and of one
/// that a formula takes as a factor. Other numbers get their mean and standard deviation.
/// </remarks>
public sealed class BaselineOptions
{
    private BaselineOptions(string[]? columns, string[] medians, string[] categories)
    {
        if (medians.Intersect(categories, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is string both)
        {
            throw new ArgumentException($"{Wording.Quote(both)} cannot have both a median and counts of its levels.");
        }

        Columns = columns;
        Medians = medians;
        Categories = categories;
    }

    /// <summary>Every column of the study's formulas.</summary>
    public static BaselineOptions Default { get; } = new(null, [], []);

    internal string[]? Columns { get; }

    internal string[] Medians { get; }

    internal string[] Categories { get; }

    /// <summary>These columns in this order, in place of those of the formulas. They may have gaps.</summary>
    /// <exception cref="ArgumentException">There are none, or one is blank.</exception>
    public BaselineOptions WithColumns(params string[] columns) => new(Require.Columns(columns), Medians, Categories);

    /// <summary>Gives these columns their median and quartiles, and adds any that the table lacks.</summary>
    /// <exception cref="ArgumentException">There are none, or one is blank or is among the categories.</exception>
    public BaselineOptions WithMedians(params string[] columns) =>
        new(Columns, [.. Medians, .. Require.Columns(columns)], Categories);

    /// <summary>Counts the levels of these numeric columns, and adds any that the table lacks.</summary>
    /// <exception cref="ArgumentException">There are none, or one is blank or is among the medians.</exception>
    public BaselineOptions WithCategories(params string[] columns) =>
        new(Columns, Medians, [.. Categories, .. Require.Columns(columns)]);

    /// <summary>The options, in words.</summary>
    public override string ToString() =>
        $"Baseline table of {(Columns is null ? "the study's covariates" : Phrases.Names(Columns))}"
        + (Medians.Length > 0 ? $", with medians of {Phrases.Names(Medians)}" : "")
        + (Categories.Length > 0 ? $", with counts of {Phrases.Names(Categories)}" : "");
}
