namespace PropensityMatching;

/// <summary>
/// The (start, stop] rows that make up one follow-up: those of one person, each starting where the last stopped. The
/// first row stands for the spell.
/// </summary>
internal sealed class Spells
{
    private const int None = -1;

    private readonly StudyData _data;
    private readonly PersonColumn _persons;
    private readonly FollowUp _followUp;

    // For each row: the one that it continues, and whether it ends in any event.
    private readonly int[] _previous;
    private readonly bool[] _hasEnded;

    // The rows that have times, with those of a spell in order.
    private readonly List<int> _order = [];
    private readonly List<int> _tangled = [];

    private Spells(StudyData data, string persons, FollowUp followUp)
    {
        _data = data;
        _persons = new PersonColumn(data, persons);
        _followUp = followUp;
        _previous = new int[data.RowCount];
        _hasEnded = new bool[data.RowCount];
        Array.Fill(_previous, None);
        Link();
    }

    /// <summary>The rows that continue another.</summary>
    public IEnumerable<int> LaterRows => _data.RowsWhere(IsLater);

    /// <summary>The spells of the data; null if no row continues another.</summary>
    public static Spells? Of(StudyData data, string? persons, FollowUp? followUp) =>
        persons is not null
        && followUp?.Entry is not null
        && new Spells(data, persons, followUp) is var spells
        && spells.LaterRows.Any()
            ? spells
            : null;

    /// <summary>Whether a column that was not stated as the person plainly is: its groups are single spells.</summary>
    public static bool AreMadeBy(string column, StudyData data, FollowUp? followUp)
    {
        const int FewestLinks = 10;
        const double LeastShare = 0.9;
        int links = data.GetColumn(column).HasMissing ? 0 : Of(data, column, followUp)?.LaterRows.Count() ?? 0;
        return links >= FewestLinks && links >= LeastShare * (data.RowCount - data.GetCategories(column).Levels.Length);
    }

    public bool IsLater(int row) => _previous[row] != None;

    /// <summary>Whether both are read from the same columns, and so are the same spells with the same ends.</summary>
    public bool Serves(FollowUp? other) =>
        other is not null
        && other.Columns.Append(other.Time)
            .SequenceEqual(_followUp.Columns.Append(_followUp.Time), StringComparer.OrdinalIgnoreCase);

    /// <summary>Refuses a spell in which a column takes another value. A later row may leave it blank.</summary>
    public void RequireConstant(string? column, string remedy)
    {
        if (column is null)
        {
            return;
        }

        int[] codes = _data.GetCategories(column).Codes;
        int[] firsts = FirstRows();
        bool Changes(int row) => codes[row] >= 0 && codes[firsts[row]] >= 0 && codes[row] != codes[firsts[row]];
        _persons.Refuse(column, Changes, "changes during follow-up", remedy);
    }

    /// <summary>Refuses a spell that a filter on a column would cut.</summary>
    public void RequireWholeIn(string column)
    {
        int[] codes = _data.GetCategories(column).Codes;
        _persons.Refuse(
            column,
            row => IsLater(row) && codes[row] != codes[_previous[row]],
            "changes during follow-up",
            "A subgroup holds whole follow-ups. Give every row the first value.");
    }

    /// <summary>Starts a new spell wherever a column changes.</summary>
    public void CutAtChangesOf(string? column)
    {
        int[]? codes = column is null ? null : _data.GetCategories(column).Codes;
        for (int row = 0; codes is not null && row < codes.Length; row++)
        {
            _previous[row] = IsLater(row) && codes[row] == codes[_previous[row]] ? _previous[row] : None;
        }
    }

    /// <summary>Refuses a spell that goes on after an event, or overlaps another.</summary>
    public void RequireSoundEnds()
    {
        if (_tangled.Count > 0)
        {
            throw _persons.Fault(
                _followUp.Entry!,
                _tangled.Order(),
                "lies within another row's interval",
                "It is then unclear which row continues which. Keep one row for each interval. If a person has several "
                + "follow-ups at once, give each an id of its own, and state the person as a cluster.");
        }

        _persons.Refuse(
            _followUp.Status,
            row => IsLater(row) && _hasEnded[_previous[row]],
            "goes on after an event",
            "This follow-up ends at the first event: leave out the later rows. CoxModel.WithPersons takes recurrent "
            + "events.");
    }

    /// <summary>The data, in which the first row of each spell has the time and the status of its last.</summary>
    /// <param name="otherEndings">More columns that say how a follow-up ended.</param>
    public StudyData Joined(IEnumerable<string> otherEndings)
    {
        int[] firsts = FirstRows();
        int[] lasts = [.. Enumerable.Range(0, _data.RowCount)];
        _order.ForEach(row => lasts[firsts[row]] = row);
        return _followUp.Responses
            .Union(otherEndings, StringComparer.OrdinalIgnoreCase)
            .Aggregate(_data, (data, column) => data.WithValuesFrom(column, lasts));
    }

    private int[] FirstRows()
    {
        int[] firsts = [.. Enumerable.Range(0, _data.RowCount)];
        _order.ForEach(row => firsts[row] = IsLater(row) ? firsts[_previous[row]] : row);
        return firsts;
    }

    // A row with a gap in its follow-up is left to the policy for missing values.
    private void Link()
    {
        Column[] needed = [.. _followUp.Columns.Select(_data.GetColumn).Where(column => column.HasMissing)];
        int[] timed = [.. _data.RowsWhere(row => !Array.Exists(needed, column => column.IsMissing(row)))];
        if (timed.Length == 0)
        {
            return;
        }

        FollowUpData times = FollowUpReader.Read(needed is [] ? _data : _data.Take(timed), _followUp);
        RowGroups persons = _persons.Number();
        int[] personOfRow = Array.ConvertAll(timed, row => persons.GroupOfRow[row]);
        var rows = PersonRows.Of(persons with { GroupOfRow = personOfRow }, times.EntryTimes!);
        for (int person = 0; person < rows.Count; person++)
        {
            Link(rows[person], times, timed);
        }

        CutAtChangesOf(_followUp.Origin);
    }

    private void Link(ReadOnlySpan<int> own, FollowUpData times, int[] dataRows)
    {
        bool isLinked = false;
        int overlapping = None;
        for (int place = 0; place < own.Length; place++)
        {
            int row = dataRows[own[place]];
            _order.Add(row);
            _hasEnded[row] = times.EndingOf(own[place]) != Ending.Censored;
            if (place == 0)
            {
                continue;
            }

            double start = times.EntryTimeOf(own[place]);
            double lastStop = times.Times[own[place - 1]];
            if (times.Tolerance.IsAfter(lastStop, start))
            {
                overlapping = row;
            }
            else if (!times.Tolerance.IsAfter(start, lastStop))
            {
                _previous[row] = dataRows[own[place - 1]];
                isLinked = true;
            }
        }

        if (isLinked && overlapping != None)
        {
            _tangled.Add(overlapping);
        }
    }
}
