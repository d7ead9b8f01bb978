namespace PropensityMatching;

/// <summary>Finds the periods at whose start each row of some follow-up is in force.</summary>
internal sealed class PeriodCutter
{
    private readonly StudyData _data;
    private readonly PersonColumn _persons;
    private readonly FollowUpData _followUp;
    private readonly PersonRows _rows;
    private readonly double _length;
    private readonly double[] _starts;
    private readonly double[] _stops;

    public PeriodCutter(StudyData data, string person, FollowUp followUp, double length)
    {
        if (data.RowCount == 0)
        {
            throw new StudyDataException("The data has no rows.");
        }

        _data = data;
        _length = length;
        _persons = new PersonColumn(data, person);
        _persons.RequireValues(followUp.Columns, "Periods are made from it. Fill it in, or leave these persons out.");
        _followUp = FollowUpReader.Read(data, followUp);

        RowGroups persons = _persons.Number();
        bool rowsHaveOwnOrigins = followUp is { Origin: not null, Entry: null };
        _starts = rowsHaveOwnOrigins ? SinceFirstOrigin(persons) : _followUp.EntryTimes ?? new double[data.RowCount];
        _stops =
            rowsHaveOwnOrigins ? [.. _starts.Zip(_followUp.Times, (start, time) => start + time)] : _followUp.Times;
        _rows = PersonRows.Of(persons, _starts);
        RequireUnbroken();
    }

    private FollowUp Definition => _followUp.Definition;

    public StudyData ToTable(string periodName)
    {
        int[] sources = new int[CountPeriods()];
        double[] periods = new double[sources.Length];
        double[][] byEnding = Vectors.Zeros(3, sources.Length);
        List<int> unseen = [];
        int place = 0;
        for (int person = 0; person < _rows.Count; person++)
        {
            int first = place;
            foreach (int row in _rows[person])
            {
                for ((double period, double end) = PeriodsOf(row); period < end; period++, place++)
                {
                    sources[place] = row;
                    periods[place] = period;
                }
            }

            int last = _rows[person][^1];
            if (place > first)
            {
                byEnding[(int)_followUp.EndingOf(last)][place - 1] = 1;
            }
            else
            {
                unseen.Add(last);
            }
        }

        ColumnSlot status = _data.SlotOf(Definition.Status);
        StudyData table = _data.Expand(sources)
            .With(new NumericColumn(status.Name, byEnding[(int)Ending.Event]))
            .WithLabel(status.Name, status.Label);
        table = WithNew(table, periodName, periods).WithWarningOn(periodName, OfUnseen(unseen));
        table = WithNew(table, $"{status.Name}_censored", byEnding[(int)Ending.Censored]);
        return Definition.HasCompetingEvents
            ? WithNew(table, $"{status.Name}_competing", byEnding[(int)Ending.Competing])
            : table;
    }

    private static StudyData WithNew(StudyData table, string name, double[] values) =>
        table.ColumnNames.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? throw table.Fault(
                name,
                [],
                "exists already",
                "ToPeriods would replace it. Rename it, or give the argument period a name.")
            : table.With(new NumericColumn(name, values));

    private StudyWarning? OfUnseen(List<int> rows) =>
        rows.Count == 0
            ? null
            : new StudyWarning(
                WarningCode.RowsDropped,
                $"ToPeriods left out {Phrases.Count(rows.Count, "person", "persons")} who entered and left within one "
                + $"period: {Phrases.Names(rows.Select(row => _persons.Column.Text(row)!))}. Use shorter periods.");

    // The periods k with start ≤ k × length < stop. A follow-up of no length has the first.
    private (double First, double End) PeriodsOf(int row) =>
        (FirstPeriodFrom(_starts[row]), _stops[row] == 0 ? 1 : FirstPeriodFrom(_stops[row]));

    private double FirstPeriodFrom(double time)
    {
        double whole = Math.Floor(time / _length);
        return _followUp.Tolerance.IsAfter(time, whole * _length) ? whole + 1 : whole;
    }

    private int CountPeriods()
    {
        const string Remedy = "Use longer periods.";
        const double MostPeriod = 1e15;
        double count =
            _rows.Order.Select(PeriodsOf).Sum(own => own.End > MostPeriod ? MostPeriod : own.End - own.First);
        if (count > Array.MaxLength)
        {
            throw new StudyDataException(
                $"Periods of length {Phrases.Exact(_length)} are too many for a table. {Remedy}");
        }

        const int BytesInRow = sizeof(int) + (4 * sizeof(double));
        FreeMemory.Require(count * BytesInRow, $"A table of {Phrases.Count((long)count)} periods", Remedy);
        return (int)count;
    }

    private double[] SinceFirstOrigin(RowGroups persons)
    {
        double[] origins = _data.GetDates(Definition.Origin!, "start of follow-up");
        double[] firsts = Vectors.Filled(persons.Count, double.PositiveInfinity);
        for (int row = 0; row < origins.Length; row++)
        {
            firsts[persons.GroupOfRow[row]] = Math.Min(firsts[persons.GroupOfRow[row]], origins[row]);
        }

        double daysInUnit = FollowUpReader.DaysIn(Definition.Unit);
        return [.. origins.Select((origin, row) => Days.Between(firsts[persons.GroupOfRow[row]], origin) / daysInUnit)];
    }

    private void RequireUnbroken()
    {
        int[] previous = new int[_data.RowCount];
        for (int person = 0; person < _rows.Count; person++)
        {
            int last = -1;
            foreach (int row in _rows[person])
            {
                (previous[row], last) = (last, row);
            }
        }

        TimeTolerance tolerance = _followUp.Tolerance;
        string? start = Definition.Entry ?? Definition.Origin;
        _persons.Refuse(
            start ?? _persons.Column.Name,
            row => previous[row] >= 0
                && (tolerance.IsAfter(_stops[previous[row]], _starts[row]) || _starts[row] == _starts[previous[row]]),
            start is null ? "repeats" : "lies within another row's interval",
            "Give each person one row, or (start, stop] rows whose starts are stated with FollowUp.WithEntry.");
        _persons.Refuse(
            start ?? _persons.Column.Name,
            row => previous[row] >= 0 && tolerance.IsAfter(_starts[row], _stops[previous[row]]),
            "leaves a gap",
            "Each row must start where the last stopped. Add a row for the gap, or end follow-up before it.");
        _persons.Refuse(
            Definition.Status,
            row => previous[row] >= 0 && _followUp.EndingOf(previous[row]) != Ending.Censored,
            "goes on after an event",
            "Follow-up ends at the first event: leave out the later rows.");
    }
}
