namespace PropensityMatching;

/// <summary>Recognises the row of totals or means with which a spreadsheet often ends.</summary>
internal static class TotalsRow
{
    // A sheet sums its exact values and shows rounded ones.
    private const double RoundingOfSums = 0.005;
    private const double RoundingOfArithmetic = 1e-7;
    private const int FewestRowsWithoutCaption = 6;

    private static readonly string[] SumWords =
        ["total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "somme", "suma", "合计", "合計"];

    private static readonly string[] MeanWords = ["mean", "average", "mittelwert", "moyenne"];

    /// <summary>What a fit should be told of the last row, or null when that is plainly data.</summary>
    public static StudyWarning? Review(Column[] columns, out bool isTotals)
    {
        isTotals = false;
        if (columns.Length < 2 || columns[0].Length < 3)
        {
            return null;
        }

        int last = columns[0].Length - 1;
        Column[] filled = Array.FindAll(columns, column => !column.IsMissing(last));
        Column? caption = Array.Find(filled, column => column is CategoricalColumn text && EndsInCaption(text));
        isTotals = caption is null ? AddsUpWithoutCaption(columns)
            : filled.Length == 1 ? caption == columns[0]
            : BearsOut(caption, [.. filled.Except([caption])], isFirst: caption == columns[0]);
        if (isTotals)
        {
            return new StudyWarning(
                WarningCode.RowsDropped,
                "Left out the last row of the file, which holds totals or means of the others.");
        }

        return caption is not null && caption == columns[0]
            ? new StudyWarning(
                WarningCode.SuspectValues,
                $"The last row of the file is called {Wording.Quote(caption.Text(last)!)}, but does not add up, and "
                + "was read as data. If it is a summary, remove it from the file.")
            : null;
    }

    public static bool EndsInCaption(CategoricalColumn column) =>
        column.Length > 0 && column.Text(column.Length - 1) is string last && IsCaption(last) && EndsUniquely(column);

    public static bool IsCaption(string cell) => SumWords.Contains(Word(cell)) || MeanWords.Contains(Word(cell));

    private static bool EndsUniquely(CategoricalColumn column) => column.Codes.AsSpan().Count(column.Codes[^1]) == 1;

    // "Total:" and "Total (n = 40)" are "total".
    private static string Word(string cell) => cell.Split(':', '(')[0].Trim().ToLowerInvariant();

    private static bool BearsOut(Column caption, Column[] others, bool isFirst)
    {
        // It is the only word in a column of row numbers.
        string[] levels = caption.AsCategories().Levels;
        if (isFirst && levels.Length > 1 && levels.Count(level => !NumberText.IsNumber(level)) == 1)
        {
            return true;
        }

        // In a few rows, ids such as 1, 2, 3 add up by chance.
        if (!isFirst && caption.Length < FewestRowsWithoutCaption)
        {
            return false;
        }

        double[][] numbers = [.. others.Select(NumbersOf).OfType<double[]>()];
        return MeanWords.Contains(Word(caption.Text(caption.Length - 1)!))
            ? numbers.Length > 0 && numbers.All(EndsInMean)
            : numbers.Any(values => EndsInSum(values, RoundingOfSums));
    }

    // Every number is a sum, and there are at least two. One cell of text may be a caption in another language.
    public static bool AddsUpWithoutCaption(Column[] columns)
    {
        Column[] filled = Array.FindAll(columns, column => !column.IsMissing(column.Length - 1));
        NumericColumn[] numbers = [.. filled.OfType<NumericColumn>()];
        CategoricalColumn[] texts = [.. filled.OfType<CategoricalColumn>()];
        return numbers.Length >= 2
            && numbers[0].Length >= FewestRowsWithoutCaption
            && numbers.All(column => EndsInSum(column.Values, RoundingOfArithmetic))
            && texts.Length <= 1
            && texts.All(EndsUniquely);
    }

    private static double[]? NumbersOf(Column column)
    {
        Column typed = column is CategoricalColumn text
            ? TextInterpreter.Interpret(text, NumberConvention.PointAssumed)
            : column;
        return (typed as NumericColumn)?.Values;
    }

    // A column of zeros, or of zeros and a single one, adds up by chance.
    private static bool EndsInSum(double[] values, double tolerance)
    {
        double sum = 0;
        int terms = 0;
        foreach (double value in values.AsSpan(..^1))
        {
            if (value is not (0 or double.NaN))
            {
                sum += value;
                terms++;
            }
        }

        return terms >= 2 && sum != 0 && double.IsFinite(sum)
            && Math.Abs(values[^1] - sum) <= tolerance * Math.Abs(sum);
    }

    private static bool EndsInMean(double[] values)
    {
        double mean = values[..^1].Where(value => !double.IsNaN(value)).DefaultIfEmpty(double.NaN).Average();
        return Enumerable.Range(0, 7).Any(decimals => Math.Round(values[^1], decimals) == values[^1]
            && Math.Abs(values[^1] - mean) <= 0.51 * Math.Pow(10, -decimals))
            || Math.Abs(values[^1] - mean) <= 1e-6 * Math.Abs(mean);
    }
}
