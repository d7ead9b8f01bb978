using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// A long table of events joined to a cohort. The ends of follow-up are sorted once, so that an outcome's follow-up
/// costs a sort of its own events and two passes over the rows.
/// </summary>
internal sealed class JoinedEvents
{
    private readonly OutcomeEvents _events;
    private readonly SampleWeights _sample;
    private readonly double[] _ends;
    private readonly EventTimes _orderOfEnds;
    private readonly TimeTolerance _tolerance;
    private readonly LevelSet _codes;
    private readonly SparseColumn[] _recordsOfCode;
    private readonly double[] _recordTimes;
    private readonly double[]? _starts;

    // The rows of a record's key are a chain, since several rows may share a key.
    private readonly int[] _firstRowOfRecord;
    private readonly int[] _nextRow;

    /// <exception cref="StudyDataException">A table has a fault.</exception>
    public JoinedEvents(OutcomeEvents events, SampleWeights sample)
    {
        Cohort cohort = sample.Cohort;
        StudyData records = events.Records;
        FollowUp followUp = events.FollowUp;
        _events = events;
        _sample = sample;
        RequireValues(cohort.Data, "is missing", [events.Key, followUp.Time, followUp.Origin]);
        RequireValues(records, "of the table of events is missing", [events.Key, events.Code, events.Time]);

        _ends = FollowUpReader.ReadTimes(cohort.Data, followUp, followUp.Time, "end of follow-up");
        _tolerance = TimeTolerance.UpTo(_ends.Max());
        _orderOfEnds = EventTimes.Of(_ends, [.. _ends.Select(_ => true)], TimeTolerance.Exact);
        _starts = followUp.Origin is string origin ? cohort.Data.GetDates(origin, "start of follow-up") : null;
        _recordTimes = _starts is null
            ? records.GetNumbers(events.Time, "time of an event")
            : records.GetDates(events.Time, "date of an event");

        _codes = CodeJoin.CodesOf(records.GetColumn(events.Code), out int[] codeOfRecord);
        _recordsOfCode = SparseIndicators.Of(codeOfRecord, _codes.Count);
        _nextRow = new int[cohort.Count];
        _firstRowOfRecord = JoinKeys();
        Names = events.Codes ?? _codes.Names;
    }

    public string[] Names { get; }

    /// <summary>Counts one outcome. An earlier case that is left out is never at risk.</summary>
    /// <param name="index">Its place among the names.</param>
    /// <param name="followUp">Its follow-up; null if no record has the code.</param>
    public FittedOutcome Read(int index, out FollowUpData? followUp)
    {
        string name = Names[index];
        int code = _codes.Find(name);
        if (code < 0)
        {
            followUp = null;
            return new() { Name = name, Failure = $"No record has this code. '{_events.Code}' holds {_codes}." };
        }

        double[] times = Arrays.Uninitialized<double>(_ends.Length);
        bool[] isEvent = new bool[_ends.Length];
        _ends.CopyTo(times, 0);
        (List<int> cases, HashSet<int> earlier) = ShortenFollowUp(_recordsOfCode[code].Rows, times, isEvent);
        HashSet<int> leftOut = _events.LeavesOutEarlierCases ? earlier : [];
        cases.RemoveAll(leftOut.Contains);

        EventTimes ofCases =
            EventTimes.Of([.. cases.Select(row => times[row])], [.. cases.Select(_ => true)], _tolerance);
        int[] exits = ExitsAtEnds(ofCases.Times);
        foreach ((int row, int exit) in cases.Zip(ofCases.Exits))
        {
            exits[row] = exit;
        }

        foreach (int row in leftOut)
        {
            times[row] = 0;
            exits[row] = 0;
            isEvent[row] = false;
        }

        followUp = new FollowUpData(_events.FollowUp, times, new EventTimes(ofCases.Times, exits, isEvent))
        {
            Tolerance = _tolerance,
            EventValue = name,
        };
        int EventsIn(int arm) => cases.Count(row => _sample.Cohort.Arms[arm][row] * _sample.Weights[row] > 0);
        return new FittedOutcome
        {
            Name = name,
            TreatedEvents = EventsIn(Cohort.Treated),
            ControlEvents = EventsIn(Cohort.Control),
            EarlierCases = earlier.Count,
        };
    }

    private static void RequireValues(StudyData data, string problem, string?[] columns)
    {
        if (columns.OfType<string>().Select(data.GetColumn).FirstOrDefault(column => column.HasMissing) is Column gappy)
        {
            throw data.Fault(
                gappy.Name,
                data.RowsWhere(gappy.IsMissing),
                problem,
                "Fill in the values, or leave these rows out with StudyData.Where.");
        }
    }

    private int[] JoinKeys()
    {
        int[] matches = CodeJoin.MatchKeys(
            _sample.Cohort.Data.GetColumn(_events.Key),
            _events.Records.GetColumn(_events.Key),
            out LevelSet keys,
            out int[] keyOfRow,
            out int[] keyOfRecord);

        int[] firstRow = new int[keys.Count];
        Array.Fill(firstRow, -1);
        for (int row = 0; row < keyOfRow.Length; row++)
        {
            _nextRow[row] = firstRow[keyOfRow[row]];
            firstRow[keyOfRow[row]] = row;
        }

        return Array.ConvertAll(keyOfRecord, key => matches[key] < 0 ? -1 : firstRow[matches[key]]);
    }

    // Ends each row's follow-up at its first record within it.
    [MethodImpl(Lanes.Hot)]
    private (List<int> Cases, HashSet<int> Earlier) ShortenFollowUp(int[] records, double[] times, bool[] isEvent)
    {
        List<int> cases = [];
        HashSet<int> earlier = [];
        double daysInUnit = FollowUpReader.DaysIn(_events.FollowUp.Unit);
        foreach (int record in records)
        {
            for (int row = _firstRowOfRecord[record]; row >= 0; row = _nextRow[row])
            {
                double time = _starts is null
                    ? _recordTimes[record]
                    : Days.Between(_starts[row], _recordTimes[record]) / daysInUnit;
                if (time <= _tolerance.Absolute)
                {
                    earlier.Add(row);
                }
                else if (!_tolerance.IsAfter(time, times[row]))
                {
                    if (!isEvent[row])
                    {
                        cases.Add(row);
                    }

                    isEvent[row] = true;
                    times[row] = time;
                }
            }
        }

        return (cases, earlier);
    }

    // For each row, the number of event times up to the end of its follow-up.
    [MethodImpl(Lanes.Hot)]
    private int[] ExitsAtEnds(double[] eventTimes)
    {
        int[] byEnd = new int[_orderOfEnds.Count + 1];
        int passed = 0;
        for (int end = 0; end < _orderOfEnds.Count; end++)
        {
            while (passed < eventTimes.Length && !_tolerance.IsAfter(eventTimes[passed], _orderOfEnds.Times[end]))
            {
                passed++;
            }

            byEnd[end + 1] = passed;
        }

        int[] exits = Arrays.Uninitialized<int>(_ends.Length);
        Vectors.Gather(byEnd, _orderOfEnds.Exits, exits);
        return exits;
    }
}
