namespace PropensityMatching;

/// <summary>
/// Value labels. A transport file has no place for them, so by custom they travel as one more data set, the one that
/// PROC FORMAT writes with CNTLOUT. Only the labels of single numbers are taken, and not those of ranges.
/// </summary>
internal sealed class SasFormats
{
    private readonly Dictionary<string, Dictionary<double, string>> _labels = new(StringComparer.OrdinalIgnoreCase);

    public static bool AreIn(SasMember member) => member.Has("FMTNAME") && member.Has("START") && member.Has("LABEL");

    public Dictionary<double, string>? LabelsOf(string format) => _labels.GetValueOrDefault(format);

    public void Add(Table table)
    {
        string Cell(string name, int row) => Array
            .Find(table.Slots, slot => slot.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?.Content.Value.Text(row) ?? "";

        for (int row = 0; row < table.RowCount; row++)
        {
            string format = Cell("FMTNAME", row);
            string start = Cell("START", row);
            string label = Cell("LABEL", row);
            bool isOneValue = Cell("END", row) == start || Cell("END", row).Length == 0;
            if (isOneValue && Cell("TYPE", row) is "N" or "" && format.Length > 0 && label.Length > 0
                && NumberText.TryParse(start, '.', out double value))
            {
                _labels.TryAdd(format, []);
                _labels[format][value] = label;
            }
        }
    }
}
