using System.Buffers;
using System.Text;

namespace PropensityMatching;

/// <summary>Writes columns as CSV that reads back as the same values, and in which text stays text.</summary>
internal static class CsvTableWriter
{
    private const string Missing = "NA";

    // Other programs split at semicolons and tabs too. The last is the mark that ends a DOS file.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\t\"\r\n\u001A");

    public static void Write(Stream stream, Column[] columns, int rowCount)
    {
        // With no comma in the file, a reader may split at spaces.
        bool isAlone = columns.Length == 1;
        bool namesLookLikeData = Header.LooksLikeData([.. columns.Select(column => column.Name)]);
        IEnumerable<string> names = columns.Select(column => Quote(GuardName(column.Name, namesLookLikeData), isAlone));
        Func<int, string>[] cells = Array.ConvertAll(columns, column => CellsOf(column, isAlone));

        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        writer.Write(string.Join(',', names));
        writer.Write('\n');
        for (int row = 0; row < rowCount; row++)
        {
            for (int i = 0; i < cells.Length; i++)
            {
                writer.Write(cells[i](row));
                writer.Write(i + 1 < cells.Length ? ',' : '\n');
            }
        }
    }

    // A name is never read as missing, so NA needs no guard.
    private static string GuardName(string name, bool guardsValues) =>
        MissingMarkers.Standard.Contains(name) && name[0] != '-' ? name : TextGuard.Add(name, guardsValues);

    private static Func<int, string> CellsOf(Column column, bool isAlone)
    {
        if (column is not NumericColumn { IsCategorical: false } numbers)
        {
            CategoricalColumn text = column is CodesColumn codes ? AsLists(codes) : column.AsCategories();
            bool guardsValues = !ReadsBackAsText(text) || TotalsRow.EndsInCaption(text);
            return Spelled(text, level => Quote(TextGuard.Add(level, guardsValues), isAlone));
        }

        if (numbers.Spelling is { } spelling && ReadsBackAsNumbers(spelling, numbers))
        {
            bool areCodes = numbers.Kind == NumberKind.Quoted;
            return Spelled(spelling, level => areCodes ? $"\"{level}\"" : Quote(level, isAlone));
        }

        return row => numbers.IsMissing(row) ? Missing
            : PaddingZeros.Restore(NumericColumn.Format(numbers.Values[row], numbers.Kind), numbers.Zeros?[row] ?? 0);
    }

    // Each row's codes as one text, which is missing if it has none.
    private static CategoricalColumn AsLists(CodesColumn codes)
    {
        int[] rows = [.. Enumerable.Range(0, codes.Length)];
        string[] lists = Array.ConvertAll(rows, codes.Text);
        string[] levels = [.. lists.Where(list => list.Length > 0).Distinct()];
        Dictionary<string, int> places = Enumerable.Range(0, levels.Length).ToDictionary(level => levels[level]);
        return new CategoricalColumn(
            codes.Name, Array.ConvertAll(lists, list => places.GetValueOrDefault(list, -1)), levels);
    }

    private static Func<int, string> Spelled(CategoricalColumn text, Converter<string, string> toCell)
    {
        string[] cells = Array.ConvertAll(text.Levels, toCell);
        return row => text.IsMissing(row) ? Missing : cells[text.Codes[row]];
    }

    private static bool ReadsBackAsText(CategoricalColumn text) =>
        ReadBack(text) is CategoricalColumn read && (read.Doubt is null || text.Doubt is not null);

    // A comma's meaning depends on the other columns, and a subset of dates may no longer show their order.
    private static bool ReadsBackAsNumbers(CategoricalColumn spelling, NumericColumn numbers) =>
        spelling.Levels.All(level => !level.Contains(',') && TextGuard.Add(level, guardsValues: false) == level)
        && ReadBack(spelling) is NumericColumn read
        && read.Values.AsSpan().SequenceEqual(numbers.Values);

    private static Column ReadBack(CategoricalColumn text) =>
        TextInterpreter.Interpret(text, NumberConvention.PointAssumed with { Quoting = Quoting.Some });

    private static string Quote(string cell, bool quotesSpaces) =>
        cell.AsSpan().ContainsAny(NeedQuotes) || (quotesSpaces && cell.Contains(' '))
            ? $"\"{cell.Replace("\"", "\"\"")}\""
            : cell;
}
