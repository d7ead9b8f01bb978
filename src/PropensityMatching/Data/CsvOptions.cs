using System.Text;

namespace PropensityMatching;

/// <summary>
/// Settles what <see cref="StudyData.ReadCsv(string, CsvOptions)"/> cannot tell from a file. Whatever is left unsaid
/// is detected. Immutable and safe to share between threads.
/// </summary>
public sealed class CsvOptions
{
    private CsvOptions()
    {
    }

    /// <summary>Detects everything.</summary>
    public static CsvOptions Default { get; } = new();

    internal char? Delimiter { get; private set; }

    internal char? DecimalSeparator { get; private set; }

    internal Encoding? Encoding { get; private set; }

    internal int? HeaderLine { get; private set; }

    internal string[] MissingMarkers { get; private set; } = [];

    internal string[] TextColumns { get; private set; } = [];

    /// <summary>Sets the character between fields. Commas, semicolons, tabs and bars are detected.</summary>
    /// <exception cref="ArgumentException">It is " . + - or not a tab, space or ASCII punctuation.</exception>
    public CsvOptions WithDelimiter(char delimiter) =>
        delimiter is '\t' or (>= ' ' and <= '~' and not ('"' or '.' or '+' or '-')) && !char.IsLetterOrDigit(delimiter)
            ? With(copy => copy.Delimiter = delimiter)
            : throw new ArgumentException(
                "The delimiter must be a tab, a space or ASCII punctuation other than \" . + -", nameof(delimiter));

    /// <summary>Sets the decimal separator. The other of the two may then group thousands.</summary>
    /// <exception cref="ArgumentException">It is neither a point nor a comma.</exception>
    public CsvOptions WithDecimalSeparator(char separator) => separator is '.' or ','
        ? With(copy => copy.DecimalSeparator = separator)
        : throw new ArgumentException("The decimal separator must be '.' or ','.", nameof(separator));

    /// <summary>
    /// Sets the encoding of a file without a byte-order mark. Left unsaid it is UTF-8, UTF-16 or else Windows-1252.
    /// </summary>
    /// <exception cref="ArgumentNullException"><paramref name="encoding"/> is null.</exception>
    public CsvOptions WithEncoding(Encoding encoding)
    {
        ArgumentNullException.ThrowIfNull(encoding);
        return With(copy => copy.Encoding = encoding);
    }

    /// <summary>Sets the line that names the columns, counting from 1. The lines above it are skipped.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="line"/> is less than 1.</exception>
    public CsvOptions WithHeaderLine(int line)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(line, 1);
        return With(copy => copy.HeaderLine = line);
    }

    /// <summary>Adds to the cells that mean missing in every column, such as "?" or "-99".</summary>
    /// <exception cref="ArgumentException">The markers or one of them is null.</exception>
    public CsvOptions WithMissingMarkers(params string[] markers) =>
        With(copy => copy.MissingMarkers = [.. MissingMarkers, .. Trimmed(markers, nameof(markers))]);

    /// <summary>Adds to the columns that are categorical text even if they look like numbers.</summary>
    /// <exception cref="ArgumentException">The columns or one of them is null.</exception>
    public CsvOptions WithTextColumns(params string[] columns) =>
        With(copy => copy.TextColumns = [.. TextColumns, .. Trimmed(columns, nameof(columns))]);

    private static IEnumerable<string> Trimmed(string[] items, string parameter)
    {
        ArgumentNullException.ThrowIfNull(items, parameter);
        return items.Select(item => item?.Trim() ?? throw new ArgumentException("No item may be null.", parameter));
    }

    private CsvOptions With(Action<CsvOptions> change)
    {
        var copy = (CsvOptions)MemberwiseClone();
        change(copy);
        return copy;
    }
}
