namespace PropensityMatching;

/// <summary>The column that says whose row each is, and the faults in the data that name a person by it.</summary>
internal sealed class PersonColumn
{
    private readonly StudyData _data;

    public PersonColumn(StudyData data, string name)
    {
        _data = data;
        Column = data.GetColumn(name);
        if (Column.HasMissing)
        {
            throw data.Fault(Column.Name, data.RowsWhere(Column.IsMissing), "is missing", "Every row needs a person.");
        }
    }

    public Column Column { get; }

    /// <summary>The persons, numbered in the order of their ids.</summary>
    public RowGroups Number()
    {
        CategoricalColumn ids = Column.AsCategories();
        return new RowGroups(ids.Codes, ids.Levels.Length);
    }

    /// <summary>Builds "Column 'x' {problem} for person '7' and 2 others in rows 3, 8, 9. {remedy}".</summary>
    public StudyDataException Fault(string column, IEnumerable<int> rows, string problem, string remedy)
    {
        int[] faulty = [.. rows];
        int others = faulty.Select(Column.Text).Distinct().Count() - 1;
        string persons = $"person {Wording.Quote(Column.Text(faulty[0])!)}"
            + (others > 0 ? $" and {Phrases.Count(others, "other", "others")}" : "");
        return _data.Fault(_data.GetColumn(column).Name, faulty, $"{problem} for {persons}", remedy);
    }

    /// <summary>Refuses the rows that meet a condition, if any do.</summary>
    public void Refuse(string column, Func<int, bool> isFaulty, string problem, string remedy)
    {
        if (_data.RowsWhere(isFaulty).Any())
        {
            throw Fault(column, _data.RowsWhere(isFaulty), problem, remedy);
        }
    }

    public void RequireValues(IEnumerable<string> columns, string remedy)
    {
        foreach (Column column in columns.Select(_data.GetColumn).Where(column => column.HasMissing))
        {
            Refuse(column.Name, column.IsMissing, "is missing", remedy);
        }
    }

    /// <summary>
    /// Refuses a person whose rows lie in several clusters or strata. A row without one is passed over.
    /// </summary>
    public void RequireWithin(IEnumerable<string> columns)
    {
        foreach (string column in columns)
        {
            int[] codes = _data.GetCategories(column).Codes;
            RowGroups persons = Number();
            int[] levels = new int[persons.Count];
            foreach (int row in _data.RowsWhere(row => codes[row] >= 0).Reverse())
            {
                levels[persons.GroupOfRow[row]] = codes[row];
            }

            bool Differs(int row) => codes[row] >= 0 && codes[row] != levels[persons.GroupOfRow[row]];
            Refuse(column, Differs, "changes", "A person lies in one. If ids restart in each, make them unique.");
        }
    }

    /// <summary>Each person's level of a column, which is refused if it differs between a person's rows.</summary>
    public int[] LevelsOf(string column, RowGroups persons, string remedy)
    {
        int[] codes = _data.GetCategories(column).Codes;
        int[] levels = new int[persons.Count];
        for (int row = codes.Length - 1; row >= 0; row--)
        {
            levels[persons.GroupOfRow[row]] = codes[row];
        }

        Refuse(column, row => codes[row] != levels[persons.GroupOfRow[row]], "changes", remedy);
        return levels;
    }
}
