namespace PropensityMatching;

/// <summary>Makes columns of the numbers in Stata and SAS files, whose formats mark dates and name codes.</summary>
internal static class StoredNumbers
{
    public const double SecondsPerDay = 86_400;

    // Both programs count from 1 January 1960.
    private const double DaysFrom1960To1970 = 3653;

    /// <summary>Dates or durations, or plain numbers if some value cannot be one.</summary>
    public static Column AsTimes(string name, double[] values, NumberKind kind, double unitsPerDay)
    {
        double origin = kind == NumberKind.Date ? DaysFrom1960To1970 * unitsPerDay : 0;
        double[] days = Array.ConvertAll(values, value => (value - origin) / unitsPerDay);
        return Array.TrueForAll(days, day => double.IsNaN(day) || Days.IsDate(day))
            ? new NumericColumn(name, days, kind: kind)
            : new NumericColumn(name, values);
    }

    /// <summary>
    /// Numbers whose text is their value label. They are categories if every value has one, unless they are a flag.
    /// </summary>
    public static Column WithLabels(string name, double[] values, IReadOnlyDictionary<double, string>? labels)
    {
        if (labels is null || !values.Any(labels.ContainsKey))
        {
            return new NumericColumn(name, values);
        }

        // Codes that share a label must stay apart.
        HashSet<string> shared =
            [.. labels.Values.GroupBy(label => label).Where(same => same.Count() > 1).Select(same => same.Key)];
        Dictionary<double, string> texts = labels.ToDictionary(
            entry => entry.Key,
            entry => shared.Contains(entry.Value) ? $"{entry.Value} ({NumericColumn.Format(entry.Key)})" : entry.Value);

        var spelling = new TextColumnBuilder(values.Length);
        bool areAllLabelled = true;
        foreach (double value in values)
        {
            string? label = texts.GetValueOrDefault(value);
            areAllLabelled &= label is not null || double.IsNaN(value);
            spelling.Add(label);
        }

        bool isFlag = Array.TrueForAll(values, value => value is 0 or 1 or double.NaN);
        NumberKind kind = areAllLabelled && !isFlag ? NumberKind.Labelled : NumberKind.Plain;
        return new NumericColumn(name, values, spelling.Build(name), kind);
    }
}
