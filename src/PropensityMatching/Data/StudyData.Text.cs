namespace PropensityMatching;

// What the data are, in words.
[TypeFormatterSource]
public sealed partial class StudyData
{
    private const int MostColumnsShown = 60;

    /// <summary>
    /// The size of the data, and each column's type, number of missing cells and label. No cell is shown, so the text
    /// is safe to log.
    /// </summary>
    public override string ToString()
    {
        string size = $"{Phrases.Count(RowCount, "row", "rows")}, {Phrases.Count(_slots.Length, "column", "columns")}";
        if (_slots.Length == 0)
        {
            return size;
        }

        ColumnSlot[] shown = [.. _slots.Take(MostColumnsShown)];
        var table = new TextTable("Column", "Type", "Missing");
        foreach (Column column in shown.Select(slot => slot.Content.Value))
        {
            table.Add(column.Name, TypeOf(column), Phrases.Count(RowsWhere(column.IsMissing).Count()));
        }

        string?[] labels =
            [shown.Any(slot => slot.Label is not null) ? "Label" : null, .. shown.Select(slot => slot.Label)];
        IEnumerable<string> lines = table.ToText().Split('\n')
            .Zip(labels, (line, label) => label is null ? line : $"{line}  {label.ReplaceLineEndings(" ")}");
        string[] rest = _slots.Length > shown.Length ? [$"and {Phrases.Count(_slots.Length - shown.Length)} more"] : [];
        IEnumerable<string> warnings = _slots.Select(slot => slot.Warning).OfType<StudyWarning>().Distinct()
            .Select(warning => $"Warning {warning}");
        return string.Join('\n', [size, .. lines, .. rest, .. warnings]);
    }

    private static string TypeOf(Column column) => column switch
    {
        CategoricalColumn { Doubt: not null } => "text, in doubt",
        CategoricalColumn text => $"text, {Phrases.Count(text.Levels.Length, "level", "levels")}",
        NumericColumn { Kind: NumberKind.Date } => "date",
        NumericColumn { Kind: NumberKind.Duration } => "duration",
        NumericColumn { Kind: NumberKind.Labelled } => "labelled codes",
        NumericColumn numbers => numbers.Values.All(value => value is 0 or 1 or double.NaN) ? "0/1" : "number",
        UnreadColumn unread => $"{unread.TypeName}, not read",
        _ => "block of codes",
    };
}
