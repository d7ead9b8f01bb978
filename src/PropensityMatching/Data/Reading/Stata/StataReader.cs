using System.Text;

namespace PropensityMatching;

/// <summary>Reads a Stata data set: after the header come the rows, the long strings and the value labels.</summary>
internal sealed class StataReader(BinaryInput input, StataHeader header)
{
    private const int BinaryLongString = 129;

    public static Table Read(ByteSource source, Encoding? encoding)
    {
        FileFormat.Require(source.Start, FileFormat.Stata);
        var input = new BinaryInput(source, "Stata", encoding);
        return new StataReader(input, new StataHeader(input)).ReadTable();
    }

    /// <summary>A long string is known by the variable and the row in which it first occurs.</summary>
    public static long LongStringKey(long variable, long row) => (variable << 40) ^ row;

    private static ColumnSlot SlotOf(StataVariable variable, Dictionary<double, string>? valueLabels) =>
        ColumnSlot.Of(variable.Name, () => variable.Build(valueLabels)) with
        {
            Label = variable.Label.Length > 0 ? variable.Label : null,
        };

    private Table ReadTable()
    {
        int rows = ReadRows();
        ReadLongStrings();
        Dictionary<string, Dictionary<double, string>> labelSets = ReadValueLabels();
        header.ExpectTag("/stata_dta");
        return new Table(
            [.. header.Variables.Select(variable => SlotOf(variable, labelSets.GetValueOrDefault(variable.LabelSet)))],
            rows);
    }

    private int ReadRows()
    {
        input.Part = "data";
        header.ExpectTag("data");
        StataVariable[] variables = header.Variables;
        long rowLength = variables.Sum(variable => (long)variable.Width);
        input.RequireRoom(header.RowCount, rowLength);
        int rows = rowLength == 0 ? 0 : MemoryLimit.RequireRoom(header.RowCount, sizeof(double) * variables.Length);
        Array.ForEach(variables, variable => variable.Allocate(rows));
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<byte> rest = input.Take(rowLength);
            foreach (StataVariable variable in variables)
            {
                variable.Read(row, rest[..variable.Width], input);
                rest = rest[variable.Width..];
            }
        }

        header.ExpectTag("/data");
        return rows;
    }

    private void ReadLongStrings()
    {
        input.Part = "long strings";
        Dictionary<long, string> strings = new() { [LongStringKey(0, 0)] = "" };
        header.ExpectTag("strls");
        while (header.Release.HasTags && input.Accept("GSO"u8))
        {
            long key = LongStringKey(input.TakeUnsigned(4), input.TakeUnsigned(header.Release.RowCount));
            bool isBinary = input.TakeUnsigned(1) == BinaryLongString;
            ReadOnlySpan<byte> content = input.Take(input.TakeUnsigned(4));
            strings[key] = isBinary && content.Contains((byte)0)
                ? "0x" + Convert.ToHexString(content)
                : input.Text(content);
        }

        header.ExpectTag("/strls");
        if (Array.Find(header.Variables, variable => !variable.TryResolve(strings, input)) is { } broken)
        {
            throw input.Damaged($"a cell of {Wording.Quote(broken.Name)} is not there");
        }
    }

    private Dictionary<string, Dictionary<double, string>> ReadValueLabels()
    {
        const int Padding = 3;
        input.Part = "value labels";
        Dictionary<string, Dictionary<double, string>> sets = [];
        header.ExpectTag("value_labels");
        while (header.Release.HasTags ? input.Accept("<lbl>"u8) : input.Remaining > 0)
        {
            long length = input.TakeUnsigned(4);
            string name = input.TakeText(header.Release.Name);
            input.Skip(Padding);
            sets[name] = ReadLabelSet(input.Take(length));
            header.ExpectTag("/lbl");
        }

        header.ExpectTag("/value_labels");
        return sets;
    }

    // The number n of labels, the length of their text, n offsets into it, n values, and the text.
    private Dictionary<double, string> ReadLabelSet(ReadOnlySpan<byte> table)
    {
        const int LongestLabel = 32_000;
        long count = table.Length < 8 ? int.MaxValue : input.Unsigned(table[..4]);
        if (8 + (8 * count) > table.Length)
        {
            throw input.Damaged("a set of labels is longer than its room");
        }

        ReadOnlySpan<byte> offsets = table[8..];
        ReadOnlySpan<byte> values = offsets[(4 * (int)count)..];
        ReadOnlySpan<byte> text = values[(4 * (int)count)..];
        Dictionary<double, string> labels = [];
        Dictionary<long, string> labelAt = [];
        long unread = text.Length;
        for (int i = 0; i < count; i++)
        {
            long offset = input.Unsigned(offsets.Slice(4 * i, 4));
            if (!labelAt.TryGetValue(offset, out string? label))
            {
                // Labels that overlap could multiply the file's size.
                if (offset >= text.Length || unread <= 0)
                {
                    throw input.Damaged("a label lies outside its text");
                }

                label = input.Text(text.Slice((int)offset, Math.Min(LongestLabel, text.Length - (int)offset)));
                labelAt[offset] = label;
                unread -= label.Length;
            }

            if (label.Length > 0)
            {
                labels[(int)input.Unsigned(values.Slice(4 * i, 4))] = label;
            }
        }

        return labels;
    }
}
