using System.Data;

namespace PropensityMatching;

/// <summary>Reads query results and worksheets. Declared types are ignored, as neither need keep to them.</summary>
internal static class DataReaderSource
{
    private const int RowsSearchedForHeader = 100;

    public static Table ReadQuery(IDataReader reader)
    {
        string[] header;
        try
        {
            header = [.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.GetName(i)?.Trim() ?? "")];
        }
        catch (NotSupportedException)
        {
            throw new StudyDataException(
                "The reader has no column names. For a worksheet, call FromDataReader(reader, namesInFirstRow: true).");
        }

        Column[] columns = Build(header, Rows(reader, header.Length));
        return Table.Of([.. columns.Where((column, i) => header[i].Length > 0 || !Table.IsBlank(column))]);
    }

    public static Table ReadSheet(IDataReader reader)
    {
        IEnumerable<object?[]> remaining =
            Rows(reader, reader.FieldCount).Where(row => !row.All(IsBlank));
        List<object?[]> top = [.. remaining.Take(RowsSearchedForHeader)];
        List<string[]> spelled = top.ConvertAll(row => Array.ConvertAll(row, ValueColumnBuilder.Spell));
        int header = Header.Find(spelled, _ => true);
        if (header < 0 || Header.LooksLikeData(spelled[header]))
        {
            throw new StudyDataException("The sheet has no row of column names. Add one above the data.");
        }

        int labelRows = Header.CountLabelRows(spelled[(header + 1)..], cell => MissingMarkers.Standard.Contains(cell));
        string[] labels = labelRows > 0 ? spelled[header + 1] : [];
        IEnumerable<object?[]> rows = top.Skip(header + 1 + labelRows);
        Column[] columns = Build(spelled[header], top.Count < RowsSearchedForHeader ? rows : rows.Concat(remaining));
        return Table.OfSheet(columns, spelled[header], labels, (_, column) => column);
    }

    private static bool IsBlank(object? cell) =>
        cell is null or DBNull || (cell is string text && string.IsNullOrWhiteSpace(text));

    private static IEnumerable<object?[]> Rows(IDataReader reader, int width)
    {
        while (reader.Read())
        {
            // ExcelDataReader does not implement GetValues.
            object?[] row = new object?[width];
            for (int i = 0; i < width; i++)
            {
                row[i] = reader.GetValue(i);
            }

            yield return row;
        }
    }

    private static Column[] Build(string[] header, IEnumerable<object?[]> rows)
    {
        ValueColumnBuilder[] builders = [.. header.Select(_ => new ValueColumnBuilder(readsText: true))];
        foreach (object?[] row in rows)
        {
            for (int i = 0; i < builders.Length; i++)
            {
                builders[i].Add(row[i]);
            }
        }

        return [.. Header.Names(header).Select((name, i) => builders[i].Build(name))];
    }
}
