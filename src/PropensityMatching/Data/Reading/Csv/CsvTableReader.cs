using System.Text;

namespace PropensityMatching;

/// <summary>Reads a delimited file into columns, which it sizes beforehand so that none has to grow.</summary>
internal sealed class CsvTableReader(ByteSource source, Encoding encoding, CsvOptions options)
{
    private const int LongestBuffer = 1 << 16;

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

    private static Column[] Build(CsvColumnBuilder[] builders, string[] names)
    {
        var columns = new Column[builders.Length];
        for (int field = 0; field < columns.Length; field++)
        {
            columns[field] = builders[field].Build(names[field]);
            if (columns[field].Length != columns[0].Length)
            {
                throw new IOException("The file changed while it was being read.");
            }
        }

        return columns;
    }

    // The function outlives the reader, so it must not hold the source.
    private static Func<int, Column, Column> Finisher(NumberConvention[] conventions, bool[] isStatedText) =>
        (field, cells) => cells is CategoricalColumn text
            ? Interpret(text, conventions[field], isStatedText[field])
            : cells;

    private Table ReadTable()
    {
        CsvLayout layout;
        using (TextReader text = Open((options.HeaderLine ?? 1) - 1))
        {
            layout = new CsvLayout(text, source.Length, options);
        }

        long lines = source.CountLines() - layout.LinesAboveHeader - 1 - layout.LabelRows;
        using var rows = new CsvRows(Open(layout.LinesAboveHeader), layout);
        string[] names = Header.Names(rows.Header);
        int capacity = RequireRoom(layout, lines, names.Length);

        var index = new ColumnIndex(names);
        bool[] isStatedText = new bool[names.Length];
        foreach (string name in options.TextColumns)
        {
            isStatedText[index.Find(name)] = true;
        }

        MissingMarkers[] missing = options.MarkersOfColumns(index, layout.Numbers.Separator);
        var conventions = new NumberConvention[names.Length];
        var builders = new CsvColumnBuilder[names.Length];
        for (int field = 0; field < names.Length; field++)
        {
            conventions[field] = layout.Numbers with { Quoting = layout.SampleOf(field).Quoting };
            builders[field] = new CsvColumnBuilder(field, capacity, layout.Numbers.Separator, missing[field]);
            if (isStatedText[field] || layout.SampleOf(field).NeedsText(conventions[field]))
            {
                builders[field].StartAsText();
            }
        }

        CsvPipeline.Run(rows, builders, source.Length);
        RereadAsText(layout, Array.FindAll(builders, builder => builder.NeedsSecondPass));
        return Table.OfSheet(Build(builders, names), rows.Header, layout.Labels, Finisher(conventions, isStatedText));
    }

    // The number of rows to allow for.
    private int RequireRoom(CsvLayout layout, long lines, int width)
    {
        long bytesPerRow = 0;
        for (int field = 0; field < width; field++)
        {
            bytesPerRow += layout.SampleOf(field).IsNumeric ? sizeof(double) : sizeof(int);
        }

        // Each field takes a byte or more, which keeps a malformed file from claiming much memory.
        return MemoryLimit.RequireRoom(Math.Clamp(lines, 0, source.Length / Math.Max(1, width)), bytesPerRow);
    }

    private void RereadAsText(CsvLayout layout, CsvColumnBuilder[] builders)
    {
        if (builders.Length > 0)
        {
            Array.ForEach(builders, builder => builder.StartAsText());
            using var rows = new CsvRows(Open(layout.LinesAboveHeader), layout);
            CsvPipeline.Run(rows, builders, source.Length);
        }
    }

    private LineFeedReader Open(int linesToSkip)
    {
        int bufferLength = (int)Math.Min(LongestBuffer, source.Length + 1);
        var text = new LineFeedReader(new StreamReader(
            source.Open(), encoding, detectEncodingFromByteOrderMarks: false, bufferLength, leaveOpen: true));
        while (linesToSkip > 0 && text.Read() is int letter and >= 0)
        {
            linesToSkip -= letter == '\n' ? 1 : 0;
        }

        return text;
    }
}
