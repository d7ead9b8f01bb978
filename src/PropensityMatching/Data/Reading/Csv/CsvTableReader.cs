using System.Runtime.CompilerServices;
using System.Text;

namespace PropensityMatching;

/// <summary>Reads a delimited file into columns, which it sizes beforehand so that none has to grow.</summary>
internal sealed class CsvTableReader(ByteSource source, Encoding encoding, CsvOptions options)
{
    private const int BufferLength = 1 << 16;

    public static Table Read(ByteSource source, CsvOptions options)
    {
        FileFormat.Require(source.Start, wanted: null);
        Encoding encoding = CsvEncoding.Detect(source.Start, options.Encoding);
        try
        {
            return new CsvTableReader(source, encoding, options).ReadTable();
        }
        catch (DecoderFallbackException)
        {
            throw new StudyDataException(
                $"The file is not valid {encoding.WebName} text. Save it again as UTF-8, or name its encoding with "
                + "CsvOptions.WithEncoding.");
        }
    }

    /// <summary>Decides the type of a column of text, as it was in the file.</summary>
    public static Column Interpret(CategoricalColumn cells, NumberConvention convention, bool isStatedText)
    {
        bool hasGuards = cells.Levels.Any(level => level[0] == '\'');
        CategoricalColumn text = (hasGuards ? cells.Respell(TextGuard.Remove) : cells).Tidied();
        return isStatedText || (hasGuards && cells.Levels.Any(TextGuard.MarksText))
            ? text
            : TextInterpreter.Interpret(text, convention);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(CsvRows rows, CsvColumnBuilder[] builders)
    {
        while (rows.Read())
        {
            foreach (CsvColumnBuilder builder in builders)
            {
                builder.Add(rows);
            }
        }
    }

    // The function outlives the reader, so it must not hold the source.
    private static Func<int, Column, Column> Finisher(NumberConvention[] conventions, int[] statedText) =>
        (field, cells) => cells is CategoricalColumn text
            ? Interpret(text, conventions[field], statedText.Contains(field))
            : cells;

    private Table ReadTable()
    {
        CsvLayout layout;
        using (TextReader text = Open((options.HeaderLine ?? 1) - 1))
        {
            layout = new CsvLayout(text, options);
        }

        long lines = source.CountLines() - layout.LinesAboveHeader - 1 - layout.LabelRows;
        long bytes = source.Length;
        using var rows = new CsvRows(Open(layout.LinesAboveHeader), layout);
        string[] names = Header.Names(rows.Header);
        int[] fields = [.. Enumerable.Range(0, names.Length)];

        // Each field takes a byte or more, which keeps a malformed file from claiming much memory.
        int capacity = MemoryLimit.RequireRoom(
            Math.Clamp(lines, 0, bytes / Math.Max(1, names.Length)),
            fields.Sum(field => layout.SampleOf(field).IsNumeric ? sizeof(double) : sizeof(int)));

        var index = new ColumnIndex(names);
        int[] statedText = [.. options.TextColumns.Select(index.Find)];
        MissingMarkers[] missing = options.MarkersOfColumns(index, layout.Numbers.Separator);
        NumberConvention[] conventions =
            [.. fields.Select(field => layout.Numbers with { Quoting = layout.SampleOf(field).Quoting })];
        CsvColumnBuilder[] builders =
            [.. fields.Select(field => new CsvColumnBuilder(field, capacity, layout.Numbers.Separator, missing[field]))];
        foreach (int field in statedText.Union(fields.Where(field => layout.SampleOf(field).NeedsText(conventions[field]))))
        {
            builders[field].StartAsText();
        }

        Fill(rows, builders);
        RereadAsText(layout, Array.FindAll(builders, builder => builder.NeedsSecondPass));

        Column[] cells = [.. fields.Select(field => builders[field].Build(names[field]))];
        return cells.All(column => column.Length == cells[0].Length)
            ? Table.OfSheet(cells, rows.Header, layout.Labels, Finisher(conventions, statedText))
            : throw new IOException("The file changed while it was being read.");
    }

    private void RereadAsText(CsvLayout layout, CsvColumnBuilder[] builders)
    {
        if (builders.Length > 0)
        {
            Array.ForEach(builders, builder => builder.StartAsText());
            using var rows = new CsvRows(Open(layout.LinesAboveHeader), layout);
            Fill(rows, builders);
        }
    }

    private LineFeedReader Open(int linesToSkip)
    {
        var text = new LineFeedReader(new StreamReader(
            source.Open(), encoding, detectEncodingFromByteOrderMarks: false, BufferLength, leaveOpen: true));
        while (linesToSkip > 0 && text.Read() is int letter and >= 0)
        {
            linesToSkip -= letter == '\n' ? 1 : 0;
        }

        return text;
    }
}
