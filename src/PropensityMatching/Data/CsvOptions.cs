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

    internal bool? HasRowNames { get; private set; }

    private (string Column, string[] Markers)[] ColumnMarkers { get; set; } = [];

    private bool OmitsStandardMarkers { get; set; }

    private string[] ColumnsWithoutStandardMarkers { get; set; } = [];

    /// <summary>Sets the character between fields. Commas, semicolons, tabs, bars and spaces are detected.</summary>
    /// <exception cref="ArgumentException">It is " . + - or not a tab, space or ASCII punctuation.</exception>
    public CsvOptions WithDelimiter(char delimiter)
    {
        bool isPunctuation = delimiter is >= ' ' and <= '~' && !char.IsLetterOrDigit(delimiter);
        return delimiter == '\t' || (isPunctuation && delimiter is not ('"' or '.' or '+' or '-'))
            ? With(copy => copy.Delimiter = delimiter)
            : throw new ArgumentException(
                "The delimiter must be a tab, a space or ASCII punctuation other than \" . + -", nameof(delimiter));
    }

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

    /// <summary>
    /// Says whether each row starts with a name for which the header has no cell, as R's write.table writes it. False
    /// says that a row's extra field is a delimiter at its end.
    /// </summary>
    public CsvOptions WithRowNames(bool present) => With(copy => copy.HasRowNames = present);

    /// <summary>Adds to the cells that mean missing in every column, such as "?" or "-99".</summary>
    /// <exception cref="ArgumentException">The markers or one of them is null.</exception>
    public CsvOptions WithMissingMarkers(params string[] markers) =>
        With(copy => copy.MissingMarkers = [.. MissingMarkers, .. Trimmed(markers, nameof(markers))]);

    /// <summary>Adds to the cells that mean missing in one column, such as "999" for an age.</summary>
    /// <exception cref="ArgumentException">The column is blank, or there is no marker or a null one.</exception>
    public CsvOptions WithColumnMissingMarkers(string column, params string[] markers)
    {
        (string, string[]) entry = (Require.Column(column), [.. Trimmed(Require.Some(markers), nameof(markers))]);
        return With(copy => copy.ColumnMarkers = [.. ColumnMarkers, entry]);
    }

    /// <summary>
    /// Reads NA, NULL and the other standard markers as text, in the named columns or else in all. Blank cells and
    /// the markers that these options add still mean missing.
    /// </summary>
    /// <exception cref="ArgumentException">The columns or one of them is null.</exception>
    public CsvOptions WithoutStandardMissingMarkers(params string[] columns)
    {
        string[] names = [.. Trimmed(columns, nameof(columns))];
        return names.Length == 0
            ? With(copy => copy.OmitsStandardMarkers = true)
            : With(copy => copy.ColumnsWithoutStandardMarkers = [.. ColumnsWithoutStandardMarkers, .. names]);
    }

    /// <summary>Adds to the columns that are categorical text even if they look like numbers.</summary>
    /// <exception cref="ArgumentException">The columns or one of them is null.</exception>
    public CsvOptions WithTextColumns(params string[] columns) =>
        With(copy => copy.TextColumns = [.. TextColumns, .. Trimmed(columns, nameof(columns))]);

    /// <summary>What means missing in each column of a file.</summary>
    internal MissingMarkers[] MarkersOfColumns(ColumnIndex columns, char separator)
    {
        var common = new MissingMarkers(MissingMarkers, separator, includesStandard: !OmitsStandardMarkers);
        var markers = new MissingMarkers[columns.Names.Count];
        for (int field = 0; field < markers.Length; field++)
        {
            markers[field] = common;
        }

        if (ColumnMarkers.Length + ColumnsWithoutStandardMarkers.Length > 0)
        {
            SetOwnMarkers(markers, columns, separator);
        }

        return markers;
    }

    private void SetOwnMarkers(MissingMarkers[] markers, ColumnIndex columns, char separator)
    {
        int[] withoutStandard = [.. ColumnsWithoutStandardMarkers.Select(columns.Find)];
        foreach (int field in withoutStandard.Union(ColumnMarkers.Select(entry => columns.Find(entry.Column))))
        {
            IEnumerable<string> own = ColumnMarkers.Where(entry => columns.Find(entry.Column) == field)
                .SelectMany(entry => entry.Markers);
            bool includesStandard = !OmitsStandardMarkers && !withoutStandard.Contains(field);
            markers[field] = new MissingMarkers([.. MissingMarkers, .. own], separator, includesStandard);
        }
    }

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
