using System.Globalization;

namespace PropensityMatching;

/// <summary>
/// Lists the data sets of a transport file, which is made of 80-byte records padded with blanks. SAS's technical
/// paper TS-140 gives version 5. Version 8 adds longer names, and a section for longer labels and formats.
/// </summary>
internal sealed class SasDirectory(BinaryInput input)
{
    private const int RecordLength = 80;

    private bool _isVersion8;

    private static ReadOnlySpan<byte> HeaderMark => "HEADER RECORD*******"u8;

    public List<SasMember> ReadMembers()
    {
        input.IsBigEndian = true;
        _isVersion8 = KindOf(TakeHeader("LIBRARY", "LIBV8")) == "LIBV8";
        input.Skip(2 * RecordLength);

        List<SasMember> members = [];
        for (byte[]? header = TakeHeader("MEMBER", "MEMBV8"); header is not null;)
        {
            members.Add(ReadMember(header, out header));
        }

        return members;
    }

    // The word that tells one header record from another, or null for any other record.
    private string? KindOf(ReadOnlySpan<byte> record) =>
        record.StartsWith(HeaderMark) && record[28..].StartsWith("HEADER RECORD!!!!!!!"u8)
            ? input.Text(record[20..28])
            : null;

    private SasMember ReadMember(byte[] header, out byte[]? nextHeader)
    {
        input.Part = "description of the variables";
        long entryLength = Number(header.AsSpan(74, 4));
        TakeHeader("DSCRPTR", "DSCPTV8");
        string name = input.Text(input.Take(2 * RecordLength).Slice(8, _isVersion8 ? 32 : 8));
        long count = Number(TakeHeader("NAMESTR", "NAMSTV8").AsSpan(48, 10));
        if (entryLength is not (136 or 140))
        {
            throw input.Damaged("the length of an entry is neither 136 nor 140");
        }

        input.RequireRoom(count, entryLength);
        SasVariable[] variables = [.. Enumerable.Range(0, (int)count).Select(_ => ToVariable(input.Take(entryLength)))];
        input.Skip((RecordLength - (input.Position % RecordLength)) % RecordLength);

        byte[] section = TakeHeader("OBS", "OBSV8", "LABELV8", "LABELV9");
        if (KindOf(section) is "LABELV8" or "LABELV9")
        {
            section = ReadLongLabels(variables, hasFormats: KindOf(section) == "LABELV9");
        }

        input.Part = "data";
        long offset = input.Position;
        long rowLength = variables.Sum(variable => (long)variable.Width);
        long rows = CountRows(rowLength, out nextHeader);

        // Only version 8 may state the number of rows.
        bool isStated = long.TryParse(section.AsSpan(48, 15), CultureInfo.InvariantCulture, out long stated);
        bool lacksRows = _isVersion8 && isStated && (double)(stated - rows) * rowLength >= RecordLength;
        return lacksRows ? throw input.Damaged("it ends too soon") : new SasMember(name, variables, offset, rows);
    }

    private SasVariable ToVariable(ReadOnlySpan<byte> entry)
    {
        long type = input.Unsigned(entry[..2]);
        int width = (int)input.Unsigned(entry[4..6]);
        string longName = _isVersion8 ? input.Text(entry.Slice(88, 32)) : "";
        string name = UnicodeText.Compose(longName.Length > 0 ? longName : input.Text(entry.Slice(8, 8)));
        string label = input.Text(entry.Slice(16, 40));
        return name.Length > 0 && (type, width) is (1, >= 2 and <= 8) or (2, >= 1)
            ? new SasVariable(name, IsText: type == 2, width, label, input.Text(entry.Slice(56, 8)))
            : throw input.Damaged($"variable {Wording.Quote(name)} lacks a name, or has an unknown type or width");
    }

    // Each entry is the variable's number, the lengths of its texts, and then the texts: the name, the label, and
    // perhaps the format and the informat. It gives the header record that follows.
    private byte[] ReadLongLabels(SasVariable[] variables, bool hasFormats)
    {
        while (!input.IsNext("  "u8) && !input.IsNext(HeaderMark) && !input.IsNext(" HEADER"u8))
        {
            long index = input.TakeUnsigned(2) - 1;
            long[] lengths = [.. Enumerable.Range(0, hasFormats ? 4 : 2).Select(_ => input.TakeUnsigned(2))];
            string[] texts = Array.ConvertAll(lengths, input.TakeText);
            if (index < 0 || index >= variables.Length)
            {
                throw input.Damaged("a label belongs to no variable");
            }

            variables[index] = variables[index] with
            {
                Label = texts[1].Length > 0 ? texts[1] : variables[index].Label,
                Format = hasFormats && texts[2].Length > 0 ? texts[2] : variables[index].Format,
            };
        }

        input.Skip((RecordLength - (input.Position % RecordLength)) % RecordLength);
        return TakeHeader("OBS", "OBSV8");
    }

    // The rows run to the next data set or the end of the file, but for the blanks that fill the last record.
    private long CountRows(long rowLength, out byte[]? nextHeader)
    {
        nextHeader = null;
        long length = 0;
        int padding = 0;
        while (input.Remaining > 0 && nextHeader is null)
        {
            ReadOnlySpan<byte> record = input.Take(RecordLength);
            if (KindOf(record) is "MEMBER" or "MEMBV8")
            {
                nextHeader = record.ToArray();
            }
            else
            {
                length += RecordLength;
                padding = Math.Min(RecordLength - 1, RecordLength - record.TrimEnd((byte)' ').Length);
            }
        }

        long rows = rowLength == 0 ? 0 : (length - padding + rowLength - 1) / rowLength;
        return rows * rowLength <= length ? rows : throw input.Damaged("its last row is incomplete");
    }

    private byte[] TakeHeader(params string[] kinds)
    {
        byte[] record = input.Take(RecordLength).ToArray();
        return kinds.Contains(KindOf(record)) ? record : throw input.Damaged($"the {kinds[0]} record is missing");
    }

    private long Number(ReadOnlySpan<byte> digits) =>
        long.TryParse(digits, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw input.Damaged("a count is not a number");
}
