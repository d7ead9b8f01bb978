using System.Globalization;

namespace PropensityMatching;

/// <summary>
/// Settles what it means that the header has one field fewer than the rows. R's write.table starts each row with a
/// name, and other programs end each with a delimiter. The wrong choice shifts every column.
/// </summary>
internal sealed class RowNames
{
    // Fewer rows than this may count 1, 2, 3 by chance.
    private const int FewestCountedRows = 5;

    private static readonly string[] IdParts =
    [
        "id", "no", "nr", "num", "number", "seqn", "subject", "subj", "patient", "participant", "person", "name", "row",
        "obs", "record", "case", "key", "code", "index",
    ];

    private readonly CsvSample _sample;
    private readonly int _header;
    private readonly int[] _rows;

    private RowNames(CsvSample sample, int header)
    {
        _sample = sample;
        _header = header;
        _rows = [.. Enumerable.Range(header + 1, sample.Rows.Count - header - 1)
            .Where(row => sample.Rows[row].Length == sample.Width)];
    }

    private bool HeaderIsQuoted => !_sample.Quoted[_header].Contains(false);

    private bool AreQuoted => _rows.All(row => _sample.Quoted[row][0]);

    /// <summary>The header's row if the rows start with names that it lacks, or else null.</summary>
    public static int? FindHeader(CsvSample sample, CsvOptions options)
    {
        int header = options.HeaderLine is null ? sample.Rows.FindIndex(row => row.Length == sample.Width) - 1 : 0;
        bool isShort = header >= 0 && sample.Rows[header].Length == sample.Width - 1;
        if (options.HasRowNames is bool stated)
        {
            return stated && !isShort
                ? throw new StudyDataException(
                    "CsvOptions.WithRowNames is set, but the header does not have one field fewer than the rows.")
                : stated ? header : null;
        }

        // A header with full width above this line, or a blank name in it, shows that it is something else.
        bool isBelowHeader = options.HeaderLine is null && sample.HeaderRow >= 0 && sample.HeaderRow < header;
        return isShort && !isBelowHeader && !sample.Rows[header].Contains("") && new RowNames(sample, header).Decide()
            ? header
            : null;
    }

    private static bool IsSorted(IEnumerable<string> cells) =>
        cells.SequenceEqual(cells.OrderBy(cell => cell.Length).ThenBy(cell => cell, StringComparer.Ordinal));

    private bool Decide() => _sample.RowsEndBlank ? DecideAgainstTrailingDelimiter() : DecideAgainstTitle();

    private bool DecideAgainstTitle()
    {
        bool hasNumber = _sample.Rows[_header + 1].Any(NumberText.IsNumber);
        bool isFromR = HeaderIsQuoted && AreQuoted && AreDistinct(0);
        if (_sample.Width == 2 || Header.LooksLikeData(_sample.Rows[_header]))
        {
            return isFromR && hasNumber;
        }

        if (isFromR || !hasNumber)
        {
            return isFromR;
        }

        // Between commas, the extra field may be half of a number with a decimal comma.
        bool areWords = _sample.Delimiter != ',' && AreDistinct(0) && !Cells(0).Any(NumberText.IsNumber);
        return (CountsRows(0) || areWords) && !IsNamedAsId() ? true : throw Ambiguous("the line is a title");
    }

    private bool DecideAgainstTrailingDelimiter()
    {
        bool areNumbered = Cells(0).All(cell => cell.Length > 0 && cell.All(char.IsAsciiDigit));
        bool hasBareCells = _rows.Any(row => _sample.Rows[row].Where((_, field) => !_sample.Quoted[row][field])
            .Any(cell => cell.Length > 0));
        bool isFromR = HeaderIsQuoted && AreQuoted && hasBareCells && AreDistinct(0)
            && (areNumbered || _rows.Length >= FewestCountedRows);
        if (!isFromR && !(CountsRows(0) && _rows.Length >= FewestCountedRows))
        {
            return false;
        }

        // The ids that the first name promises are in the first field, unless the second holds ids too.
        if (IsNamedAsId())
        {
            return HoldsIds(1) ? throw Ambiguous("each row ends in a delimiter") : false;
        }

        return isFromR && areNumbered ? true : throw Ambiguous("each row ends in a delimiter");
    }

    private IEnumerable<string> Cells(int field) => _rows.Select(row => _sample.Rows[row][field]);

    private bool AreDistinct(int field) =>
        Cells(field).Where(cell => cell.Length > 0).Distinct().Count() == _rows.Length;

    private bool CountsRows(int field) => CountsFrom(field, 1) || CountsFrom(field, 0);

    private bool CountsFrom(int field, int first) => Cells(field)
        .SequenceEqual(Enumerable.Range(first, _rows.Length).Select(row => row.ToString(CultureInfo.InvariantCulture)));

    // Ages differ by chance in a few rows, but not in many, and they are not sorted by length and digit.
    private bool HoldsIds(int field) => _rows.Length >= FewestCountedRows
        && AreDistinct(field)
        && !Cells(field).Any(cell => cell.AsSpan().ContainsAny('.', ','))
        && (_rows.Length >= 4 * FewestCountedRows || IsSorted(Cells(field)));

    private bool IsNamedAsId()
    {
        string name = _sample.Rows[_header][0].ToLowerInvariant();
        return name.EndsWith("id", StringComparison.Ordinal) || name.Split('_', '.', ' ', '-').Any(IdParts.Contains);
    }

    private StudyDataException Ambiguous(string otherwise) => new(
        $"The header on line {_sample.LinesAbove[_header] + 1} has one field fewer than the rows. If they start with "
        + $"row names, use CsvOptions.WithRowNames(true). If {otherwise}, use "
        + (_sample.RowsEndBlank ? "WithRowNames(false)." : "CsvOptions.WithHeaderLine."));
}
