namespace PropensityMatching;

// How the rest of the library gets at columns, and reports what is wrong with them.
public sealed partial class StudyData
{
    private const int RowsKeptInErrors = 20;

    internal Column GetColumn(string column)
    {
        ArgumentNullException.ThrowIfNull(column);
        return _slots[_index.Find(column)].Content.Value;
    }

    /// <summary>
    /// The column's own array, free of infinities but not of NaN. The role is, say, "survey weight". A duration gives
    /// its days. A date is refused, since its count of days is no time, outcome or weight.
    /// </summary>
    internal double[] GetNumbers(string name, string role)
    {
        double[] values = GetNumbersOfAnySize(name, role);
        var column = (NumericColumn)GetColumn(name);
        return double.IsNaN(column.ExtremeSize)
            ? values
            : throw Fault(
                column.Name,
                RowsWhere(row => Math.Abs(values[row]) == column.ExtremeSize),
                $"is at its largest {Phrases.Number(column.ExtremeSize)}",
                $"The {role} cannot be squared at that size. Change its unit, or if that means missing, say so "
                    + "with WithMissingMarkers.");
    }

    /// <summary>As <see cref="GetNumbers"/>, for a column that is standardized before it is squared.</summary>
    internal double[] GetNumbersOfAnySize(string name, string role)
    {
        if (GetColumn(name) is NumericColumn { Kind: NumberKind.Date } dates)
        {
            throw Fault(
                dates.Name,
                [],
                $"holds dates, but the {role} must be a number or a duration",
                "For the days between two dates, add a column: "
                + "WithColumn(\"days\", row => row.Date(\"end\") - row.Date(\"start\")).");
        }

        return GetNumbersOrDays(name, role);
    }

    /// <summary>The column's own array of days since 1970, with NaN for missing. Only dates will do.</summary>
    internal double[] GetDates(string name, string? role)
    {
        Column column = GetColumn(name);
        if (column is NumericColumn numbers && (numbers.Kind == NumberKind.Date || numbers.Values.All(double.IsNaN)))
        {
            return numbers.Values;
        }

        string need = role is null ? "Dates are needed here." : $"The {role} must be a date.";
        throw column is CategoricalColumn { Doubt: { } doubt } text
            ? Fault(text, doubt, need)
            : Fault(column.Name, [], "does not hold dates", $"{need} {Advice.ForDates(column)}");
    }

    /// <summary>As <see cref="GetNumbers"/>, but a date gives its days since 1970.</summary>
    internal double[] GetNumbersOrDays(string name, string role)
    {
        NumericColumn column = GetNumeric(name, role);
        return column.HasInfinity
            ? throw Fault(
                column.Name,
                RowsWhere(row => double.IsInfinity(column.Values[row])),
                "is infinite",
                $"The {role} must be finite: correct these cells or leave their rows out.")
            : column.Values;
    }

    internal NumericColumn GetNumeric(string name, string? role)
    {
        Column column = GetColumn(name);
        return column as NumericColumn ?? throw NotNumeric(column.AsCategories(), role);
    }

    /// <summary>Any column as levels, each of which occurs. Numeric levels are in numeric order.</summary>
    internal CategoricalColumn GetCategories(string name) => GetColumn(name).AsCategories();

    /// <summary>
    /// Builds "Column 'x' {problem} in rows 3, 8, 9 and 12 more. {remedy}". Without a column the problem starts the
    /// sentence; without rows none are mentioned.
    /// </summary>
    internal StudyDataException Fault(string? column, IEnumerable<int> rows, string problem, string remedy)
    {
        List<int> first = [];
        int total = 0;
        int previous = -1;
        foreach (int row in rows)
        {
            // The copies that a frequency weight makes of a row follow each other, and are named once.
            int reported = _reportedRows?[row] ?? row;
            if (reported != previous && total++ < RowsKeptInErrors)
            {
                first.Add(reported);
            }

            previous = reported;
        }

        string subject = column is null ? "" : $"Column {Wording.Quote(column)} ";
        string place = total == 0 ? "" : $" in {Wording.Rows(first, total)}";
        return new StudyDataException($"{subject}{problem}{place}. {remedy}".TrimEnd(), column, first.AsReadOnly());
    }

    /// <summary>The error for using a column that may have been meant as numbers.</summary>
    internal StudyDataException Fault(CategoricalColumn column, TextDoubt doubt, string furtherRemedy) => Fault(
        column.Name,
        RowsWhere(row => !column.IsMissing(row) && doubt.IsAtFault[column.Codes[row]]),
        doubt.Problem,
        $"{doubt.Remedy} {furtherRemedy}");

    internal IEnumerable<int> RowsWhere(Func<int, bool> condition) => Enumerable.Range(0, RowCount).Where(condition);

    private StudyDataException NotNumeric(CategoricalColumn column, string? role)
    {
        string need = role is null ? "Numbers are needed here." : $"The {role} must be numeric.";
        return column.Doubt is { } doubt
            ? Fault(column, doubt, need)
            : Fault(
                column.Name,
                RowsWhere(row => !column.IsMissing(row)),
                $"holds text ({Wording.List(column.Levels.Select(Wording.Quote))})",
                $"{need} {Advice.ForTextFlag(column)}");
    }
}
