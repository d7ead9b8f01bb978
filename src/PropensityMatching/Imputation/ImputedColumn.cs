namespace PropensityMatching;

/// <summary>A column that an imputation names, checked, and read as either numbers or levels.</summary>
internal sealed class ImputedColumn
{
    private const string Factor = "factor(";
    private const int MostImputedLevels = 50;
    private const int MostLevels = 1000;

    // Null for numbers.
    private readonly CategoricalColumn? _levels;

    private ImputedColumn(Column source, CategoricalColumn? levels)
    {
        Source = source;
        _levels = levels;
    }

    public Column Source { get; }

    public string Name => Source.Name;

    /// <summary>The column as levels; null if it is taken as numbers.</summary>
    public CategoricalColumn? Levels => _levels;

    /// <summary>The number of columns that code it in a model.</summary>
    public int Width => _levels is null ? 1 : Math.Max(0, _levels.Levels.Length - 1);

    /// <summary>A column's name, without any <c>factor()</c> around it.</summary>
    public static string NameIn(StudyData data, string name) =>
        name.StartsWith(Factor, StringComparison.Ordinal) && name.EndsWith(')') && !data.ColumnNames.Contains(name)
            ? name[Factor.Length..^1].Trim(' ', '`')
            : name;

    public static ImputedColumn Read(StudyData data, string name)
    {
        bool isFactor = NameIn(data, name) != name;
        Column column = data.GetColumn(NameIn(data, name));
        if (!isFactor && column is NumericColumn { IsCategorical: false })
        {
            double[] values = data.GetNumbersOrDays(column.Name, "column of an imputation");
            bool isBinary = values.Where(double.IsFinite).Distinct().Take(3).Count() <= 2;
            return new ImputedColumn(column, isBinary ? column.AsCategories() : null);
        }

        CategoricalColumn levels = data.GetCategories(column.Name);
        if (!isFactor && levels.Doubt is { } doubt)
        {
            throw data.Fault(levels, doubt, $"If the values are categories, write factor({column.Name}).");
        }

        int limit = column.HasMissing
            ? MostImputedLevels
            : Math.Clamp(data.RowCount / 2, MostImputedLevels, MostLevels);
        return levels.Levels.Length <= limit
            ? new ImputedColumn(column, levels)
            : throw data.Fault(
                column.Name,
                [],
                $"has {levels.Levels.Length} levels, and an imputation takes at most {limit}",
                "Leave it out if it is an id, or merge its levels.");
    }

    /// <summary>The column in some rows, as a chain sees it. The place names those rows in errors.</summary>
    public ChainVariable InRows(int[] rows, string place)
    {
        string label = Wording.Quote(Source.Name) + place;
        if (Array.TrueForAll(rows, Source.IsMissing))
        {
            throw new StudyDataException(
                $"Column {label} is missing in every row, so there is nothing to impute it from. Leave it out.",
                Source.Name);
        }

        return _levels is null
            ? ChainVariable.OfNumbers(label, Array.ConvertAll(rows, row => ((NumericColumn)Source).Values[row]))
            : ChainVariable.OfLevels(label, Array.ConvertAll(rows, row => _levels.Codes[row]));
    }

    /// <summary>The column, with how many values were imputed and by which model.</summary>
    public string Describe(string count)
    {
        string model = _levels?.Levels.Length switch
        {
            null => "predictive mean matching",
            <= 2 => "logistic",
            _ => "multinomial",
        };
        return $"{Name} ({count}, {model})";
    }
}
