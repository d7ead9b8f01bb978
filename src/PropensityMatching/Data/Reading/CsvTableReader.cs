using System.Runtime.CompilerServices;
using System.Text;

namespace PropensityMatching;

/// <summary>Reads a delimited file into columns, which it sizes beforehand so that none has to grow.</summary>
internal sealed class CsvTableReader(Stream stream, long start, Encoding encoding, CsvOptions options)
{
    private const int BufferLength = 1 << 16;

    public static Column[] Read(Stream stream, CsvOptions options)
    {
        if (!stream.CanSeek)
        {
            using var copy = new MemoryStream();
            stream.CopyTo(copy);
            copy.Position = 0;
            return Read(copy, options);
        }

        long start = stream.Position;
        byte[] first = new byte[4096];
        int length = stream.ReadAtLeast(first, first.Length, throwOnEndOfStream: false);
        Encoding encoding = CsvEncoding.Detect(first.AsSpan(0, length), options.Encoding);
        try
        {
            return new CsvTableReader(stream, start, encoding, options).ReadColumns();
        }
        catch (DecoderFallbackException)
        {
            throw new StudyDataException(
                $"The file is not valid {encoding.WebName} text. Save it again as UTF-8, or name its encoding with "
                + "CsvOptions.WithEncoding.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(CsvRows rows, CsvColumnBuilder[] builders, int[] fields)
    {
        while (rows.Read())
        {
            foreach (int field in fields)
            {
                builders[field].Add(rows[field]);
            }
        }
    }

    private Column[] ReadColumns()
    {
        CsvLayout layout;
        using (TextReader text = Open((options.HeaderLine ?? 1) - 1))
        {
            layout = CsvLayout.Detect(text, options);
        }

        long lines = CountFilledLines(layout.LinesAboveHeader) - 1;
        using var rows = new CsvRows(Open(layout.LinesAboveHeader), layout);
        string[] names = Header.Names(rows.Header);

        // Each field takes a byte or more, which keeps a malformed file from claiming much memory.
        int capacity = (int)Math.Clamp(lines, 0, Math.Min(Array.MaxLength, stream.Length / Math.Max(1, names.Length)));
        var missing = new MissingMarkers(options.MissingMarkers, layout.Decimals.Separator);
        CsvColumnBuilder[] builders = [.. names.Select(_ => new CsvColumnBuilder(capacity, layout.Decimals, missing))];
        int[] forcedText = [.. options.TextColumns.Select(new ColumnIndex(names).Find)];
        int[] fields = [.. Enumerable.Range(0, names.Length)];
        Array.ForEach(forcedText, field => builders[field].StartAsText());
        Fill(rows, builders, fields);

        int[] unfinished = Array.FindAll(fields, field => builders[field].NeedsSecondPass);
        if (unfinished.Length > 0)
        {
            Array.ForEach(unfinished, field => builders[field].StartAsText());
            using var again = new CsvRows(Open(layout.LinesAboveHeader), layout);
            Fill(again, builders, unfinished);
        }

        Column[] columns = [.. fields.Select(field => builders[field].Build(names[field], forcedText.Contains(field)))];
        return columns.All(column => column.Length == columns[0].Length)
            ? Header.WithoutBlankColumns(columns, rows.Header)
            : throw new IOException("The file changed while it was being read.");
    }

    // Exact for most files. Where it is not, the columns grow or are trimmed.
    private long CountFilledLines(int linesToSkip)
    {
        using TextReader text = Open(linesToSkip);
        char[] buffer = new char[BufferLength];
        long lines = 0;
        bool isFilled = false;
        while (text.Read(buffer) is int length and > 0)
        {
            ReadOnlySpan<char> rest = buffer.AsSpan(0, length);
            while (rest.IndexOf('\n') is int end and >= 0)
            {
                lines += isFilled || end > 0 ? 1 : 0;
                isFilled = false;
                rest = rest[(end + 1)..];
            }

            isFilled |= !rest.IsEmpty;
        }

        return isFilled ? lines + 1 : lines;
    }

    private LineFeedReader Open(int linesToSkip)
    {
        stream.Position = start;
        var text = new LineFeedReader(
            new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, BufferLength, leaveOpen: true));
        while (linesToSkip > 0 && text.Read() is int letter and >= 0)
        {
            linesToSkip -= letter == '\n' ? 1 : 0;
        }

        return text;
    }
}
