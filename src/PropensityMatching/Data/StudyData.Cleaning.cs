using System.Globalization;

namespace PropensityMatching;

// Saying what a column's cells mean, whatever their source.
public sealed partial class StudyData
{
    /// <summary>
    /// These data with some values of a column made missing, such as "999" for an age. A marker may be a number, a
    /// cell's text or a value label. A column that was text only because of its markers is read afresh.
    /// </summary>
    /// <exception cref="ArgumentException">The column is null, or there is no marker or a null one.</exception>
    /// <exception cref="StudyDataException">There is no such column.</exception>
    public StudyData WithMissingMarkers(string column, params string[] markers)
    {
        string[] trimmed = [.. Require.Some(markers).Select(marker => UnicodeText.Compose(marker.Trim()))];
        var missing = new MissingMarkers(trimmed, '.', includesStandard: false);
        Column original = GetColumn(column);
        return WithReread(original is NumericColumn numbers
            ? WithoutMarkers(numbers, missing)
            : WithoutMarkers(original.AsCategories(), missing));
    }

    /// <summary>These data with a column read as dates, for those that a reader cannot tell by itself.</summary>
    /// <param name="column">A column of text or numbers.</param>
    /// <param name="format">
    /// A .NET format, such as "d/M/yyyy", "M/d/yy H:mm" or "yyyyMMdd". A year of two digits is from 1950 to 2049.
    /// </param>
    /// <exception cref="ArgumentException">An argument is null, or the format lacks the year or the month.</exception>
    /// <exception cref="StudyDataException">There is no such column, or a cell does not fit the format.</exception>
    public StudyData WithDates(string column, string format)
    {
        if (!Require.NotNull(format).Contains('y') || !format.Contains('M'))
        {
            throw new ArgumentException("The format needs a year (y) and a month (M; m is minutes).", nameof(format));
        }

        Column original = GetColumn(column);
        if (original is NumericColumn { Kind: NumberKind.Date, HasSpelling: false })
        {
            return this;
        }

        CategoricalColumn text = original is NumericColumn { Kind: NumberKind.Date, Spelling: { } spelling }
            ? spelling
            : original.AsCategories();
        double[] days = text.Expand(Array.ConvertAll(text.Levels, level => ParseDate(level, format)));
        int[] unread = [.. RowsWhere(row => double.IsNaN(days[row]) && !text.IsMissing(row))];
        return unread.Length == 0
            ? WithReread(new NumericColumn(text.Name, days, text, NumberKind.Date))
            : throw Fault(
                text.Name,
                unread,
                $"is not a date like {Wording.Quote(format)} ({Wording.Quote(text.Text(unread[0])!)})",
                "Correct the format or the cells, or if they mean missing, name them in WithMissingMarkers first."
                    + (original is NumericColumn ? $" {Advice.ForSerialDates}" : ""));
    }

    /// <summary>These data with a column of numbers read as dates that count the days from an origin.</summary>
    /// <param name="column">A column of numbers. A fraction is the time of day.</param>
    /// <param name="origin">Day 0: 1899-12-30 for Excel, 1960-01-01 for SAS and Stata, and 1970-01-01 for R.</param>
    /// <exception cref="ArgumentException">The column is null.</exception>
    /// <exception cref="StudyDataException">There is no such column, or a cell is no such number of days.</exception>
    public StudyData WithDates(string column, DateOnly origin)
    {
        if (GetColumn(column) is NumericColumn { Kind: NumberKind.Date })
        {
            return this;
        }

        string name = GetColumn(column).Name;
        double first = Days.Of(origin.ToDateTime(TimeOnly.MinValue));
        double[] days = Array.ConvertAll(GetNumbers(name, "count of days"), count => first + count);
        int[] unread = [.. RowsWhere(row => !double.IsNaN(days[row]) && !Days.IsDate(days[row]))];
        return unread.Length == 0
            ? WithReread(new NumericColumn(name, days, kind: NumberKind.Date))
            : throw Fault(
                name,
                unread,
                "counts days beyond the years 1 to 9999",
                "For numbers such as 20240229, give WithDates the format \"yyyyMMdd\".");
    }

    private static double ParseDate(string cell, string format)
    {
        const DateTimeStyles InUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        return DateTime.TryParseExact(cell, format, CultureInfo.InvariantCulture, InUtc, out DateTime date)
            ? Days.Of(date)
            : double.NaN;
    }

    private static Column WithoutMarkers(CategoricalColumn text, MissingMarkers missing)
    {
        CategoricalColumn kept = text.Respell(level => missing.Contains(level) ? null : level);
        if (text.Doubt is { } doubt)
        {
            return doubt.Reconsider(kept);
        }

        bool lostWords = text.Levels.Any(level => missing.Contains(level) && !NumberText.IsNumber(level));
        return lostWords ? TextInterpreter.Interpret(kept, NumberConvention.PointAssumed) : kept;
    }

    private static NumericColumn WithoutMarkers(NumericColumn column, MissingMarkers missing)
    {
        bool isTime = column.Kind is NumberKind.Date or NumberKind.Duration;
        bool hasText = isTime || column.HasSpelling;
        double[] values = [.. column.Values];
        int[]? codes = column.Spelling is null ? null : [.. column.Spelling.Codes];
        for (int row = 0; row < values.Length; row++)
        {
            bool isMarked = (column.Kind != NumberKind.Date && missing.Contains(values[row]))
                || ((hasText || double.IsInfinity(values[row])) && missing.Contains(column.Text(row)));
            if (isMarked)
            {
                values[row] = double.NaN;
                codes?[row] = -1;
            }
        }

        CategoricalColumn? spelling = codes is null
            ? null
            : new CategoricalColumn(column.Name, codes, column.Spelling!.Levels).WithoutUnusedLevels();
        return new NumericColumn(column.Name, values, spelling, column.Kind) { Zeros = column.Zeros };
    }

    // It is the same variable, so it keeps its label.
    internal StudyData WithReread(Column column) =>
        WithChanged(column.Name, slot => slot with { Content = new Lazy<Column>(column), FiltersPassed = 0 });
}
