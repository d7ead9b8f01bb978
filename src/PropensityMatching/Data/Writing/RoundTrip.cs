using System.Buffers;
using System.Text;

namespace PropensityMatching;

/// <summary>Refuses, before a byte is written, a table that would not read back from CSV as itself.</summary>
internal static class RoundTrip
{
    // As many as a reader looks at to tell a file's layout.
    private const int RowsTried = 1000;

    public static void Require(StudyData data, Column[] columns)
    {
        foreach (Column column in columns)
        {
            RequireWritable(data, column);
        }

        if (columns.Length > 0)
        {
            RequireSameLayout(columns, Math.Min(data.RowCount, RowsTried));
        }

        // The writer guards a caption, so only the numbers can make a last row pass for totals.
        if (data.RowCount > 0 && TotalsRow.AddsUpWithoutCaption(columns))
        {
            throw new StudyDataException(
                "The last row holds the sums of the others, and would be left out as totals when the file is read. "
                + "Put the rows in another order, or leave it out with StudyData.Where.");
        }
    }

    private static void RequireWritable(StudyData data, Column column)
    {
        if (FlawOf(column.Name) is string inName)
        {
            throw new StudyDataException(
                $"The name of column {Wording.Quote(column.Name)} has {inName}, which would not read back from CSV. "
                    + "Give it another name in its source.",
                column.Name);
        }

        string[] levels = column switch
        {
            NumericColumn { IsCategorical: false } => [],
            CodesColumn codes => codes.Codes.Names,
            _ => column.AsCategories().Levels,
        };
        if (levels.Select(FlawOf).OfType<string>().FirstOrDefault() is string flaw)
        {
            throw data.Fault(
                column.Name,
                data.RowsWhere(row => FlawOf(column.Text(row) ?? "") == flaw),
                $"has {flaw}, which would not read back from CSV,",
                "Replace it with WithColumn: for line ends, row => row.Text(name)?.ReplaceLineEndings(\"\\n\").");
        }
    }

    private static string? FlawOf(string text) =>
        text.Contains('\r') ? "a carriage return"
        : text.Contains('\0') ? "a NUL character"
        : text.Contains("\u001A\n", StringComparison.Ordinal) || text.Contains("\u001A\u001A", StringComparison.Ordinal)
            ? "the mark that ends a DOS file"
        : !IsUnicode(text) ? "half of a surrogate pair"
        : null;

    private static bool IsUnicode(ReadOnlySpan<char> text)
    {
        while (text.IndexOfAnyInRange('\uD800', '\uDFFF') is int surrogate and >= 0)
        {
            if (Rune.DecodeFromUtf16(text[surrogate..], out _, out int length) != OperationStatus.Done)
            {
                return false;
            }

            text = text[(surrogate + length)..];
        }

        return true;
    }

    // Rows of words can pass for labels, and a name for the start of another format. Trying it catches them all.
    private static void RequireSameLayout(Column[] columns, int rowCount)
    {
        using var file = new MemoryStream();
        CsvTableWriter.Write(file, columns, rowCount);
        file.Position = 0;
        Table read;
        try
        {
            read = CsvTableReader.Read(new ByteSource(file), CsvOptions.Default);
        }
        catch (StudyDataException error)
        {
            throw Unreadable($"Reading would say: {error.Message}");
        }

        string[] names = [.. read.Slots.Select(slot => slot.Name)];
        if (!names.SequenceEqual(columns.Select(column => column.Name.Trim())))
        {
            throw Unreadable($"Its columns would be {Phrases.Names(names)}.");
        }

        // Only a row taken for totals has a warning, and here the last row may not be the table's.
        if (read.RowCount < rowCount - (read.Slots[0].Warning is null ? 0 : 1))
        {
            throw Unreadable("Its first rows would be taken for labels.");
        }
    }

    private static StudyDataException Unreadable(string finding) =>
        new($"The table would not read back from CSV. {finding} Change the names or the first rows.");
}
