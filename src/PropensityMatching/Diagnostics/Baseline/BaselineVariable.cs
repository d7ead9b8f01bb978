namespace PropensityMatching;

/// <summary>A column of a baseline table, and how it is summarized.</summary>
/// <param name="Column">Its name in the data.</param>
/// <param name="Levels">The levels to count; null for a mean or a median.</param>
internal sealed record BaselineVariable(string Column, string[]? Levels)
{
    /// <summary>What the models call the level of the rows without a value, where those are a category.</summary>
    public const string MissingLevel = "(missing)";

    public bool ShowsMedian { get; private init; }

    public bool IsDate { get; private init; }

    /// <summary>A yes or no, of which one line counts the yes.</summary>
    public bool IsFlag { get; private init; }

    public bool HasMissingLevel { get; private init; }

    public static BaselineVariable[] Choose(IReadOnlyList<AdjustedSample> samples, BaselineOptions options)
    {
        StudyData data = samples[0].Source;
        string[] Named(IEnumerable<string> columns) => [.. columns.Select(column => data.GetColumn(column).Name)];

        string[] medians = Named(options.Medians);
        string[] categories = Named(options.Categories);
        Formula[] formulas = [.. samples[0].Fitted.Settings.Formulas];
        string[] factors = Named(formulas.SelectMany(FactorsOf));
        IEnumerable<string> covariates = formulas
            .SelectMany(formula => formula.Columns)
            .Where(column => data.GetColumn(column) is NumericColumn or CategoricalColumn);
        return
        [
            .. from column in Named(options.Columns ?? covariates).Union(medians).Union(categories)
               let isDate = data.GetColumn(column) is NumericColumn { Kind: NumberKind.Date }
               select medians.Contains(column) || (isDate && !categories.Contains(column) && !factors.Contains(column))
                   ? new BaselineVariable(column, null) { ShowsMedian = true, IsDate = isDate }
                   : ByContent(samples, column, categories.Contains(column), factors.Contains(column)),
        ];
    }

    // A column that a formula cuts or compares is still a number.
    private static IEnumerable<string> FactorsOf(Formula formula) =>
        from variable in formula.Variables
        where variable.Syntax is
        {
            Kind: SyntaxKind.Call,
            Symbol: "factor" or "as.factor" or "relevel",
            Operands: [{ Kind: SyntaxKind.Column }, ..],
        }
        select variable.Columns[0];

    private static BaselineVariable ByContent(
        IReadOnlyList<AdjustedSample> samples, string name, bool isCategory, bool isFactor)
    {
        StudyData data = samples[0].Source;
        Column column = data.GetColumn(name);
        bool hasLevelLabels = !data.SlotOf(name).LevelLabels.IsEmpty;
        double[] firstValues = column is NumericColumn { IsCategorical: false } numbers
            ? [.. numbers.Values.Where(value => !double.IsNaN(value)).Distinct().Take(3)]
            : [];
        bool isZeroOrOne = firstValues is [_, ..] && firstValues.All(value => value is 0 or 1);
        if (!column.IsCategorical && firstValues.Length != 2 && !isZeroOrOne
            && !isCategory && !isFactor && !hasLevelLabels)
        {
            return new BaselineVariable(name, null);
        }

        if (column is CategoricalColumn { Doubt: { } doubt } text && !isCategory && !isFactor)
        {
            throw data.Fault(text, doubt, "If the values are categories, name it in BaselineOptions.WithCategories.");
        }

        string[] levels = [.. samples.SelectMany(sample => sample.Source.GetCategories(name).Levels).Distinct()];
        if (HasOwnCategory(samples[0], column))
        {
            return new BaselineVariable(name, [.. levels, MissingLevel]) { HasMissingLevel = true };
        }

        bool isFlag = isZeroOrOne && levels.Length == firstValues.Length && !isCategory && !hasLevelLabels;

        // A flag that is never set still has its row, with a count of zero.
        return new BaselineVariable(name, !isFlag ? levels : firstValues is [0] ? ["1"] : [levels[^1]])
        {
            IsFlag = isFlag,
        };
    }

    private static bool HasOwnCategory(AdjustedSample sample, Column column)
    {
        StudySettings study = sample.Fitted.Settings;
        return column.HasMissing
            && study.PolicyFor(sample.Source, column) == MissingValues.OwnCategory
            && study.Formulas.SelectMany(formula => formula.Columns).Concat(study.ExactColumns)
                .Any(name => sample.Source.GetColumn(name) == column)
            && sample.Rows.Any(row => row.WeightBefore > 0 && column.IsMissing(row.Index));
    }
}
