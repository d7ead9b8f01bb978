namespace PropensityMatching;

/// <summary>
/// Applies the policies for missing values, and leaves out the rows to which the survey or a given score allows no
/// weight.
/// </summary>
internal sealed class RowSelection
{
    private readonly StudyData _data;
    private readonly GapPattern _pattern;
    private readonly List<StudyWarning> _warnings;
    private RowStatus[]? _statuses;

    public RowSelection(StudyData data, List<StudyWarning> warnings, Spells? spells, GapPattern pattern)
    {
        _data = data;
        _pattern = pattern;
        _warnings = warnings;
        LeaveOut(spells?.LaterRows ?? [], RowStatus.Continuation);
    }

    /// <summary>The rows that are kept.</summary>
    public StudyData Kept => _statuses is null ? _data : _data.Take([.. _data.RowsWhere(IsUsed)]);

    /// <summary>Why each row is left out, or null when every row is kept.</summary>
    public static RowStatus[]? Exclusions(
        StudyData data,
        CohortSettings settings,
        OutcomeColumns outcome,
        List<StudyWarning> warnings,
        Spells? spells = null)
    {
        var pattern = new GapPattern(data, [settings.Treatment, .. outcome.Names], outcome.FollowUp);
        var selection = new RowSelection(data, warnings, spells, pattern);
        if (settings.Survey?.Weight is string weight)
        {
            selection.LeaveOutZeroWeights(SurveyWeights.ReadWithGaps(data, weight), "survey weight");
        }

        // Rows are dropped first, since a gap in a dropped row is no reason to refuse.
        var needs = new ColumnNeeds(data, settings, outcome);
        selection.DropGapsIn(needs.Dropping);
        foreach ((Column column, string remedy) in needs.Refusing)
        {
            selection.RefuseGapsIn(column, remedy);
        }

        if (settings.GivenScores is string scores)
        {
            selection.LeaveOutCertainRows(scores, settings);
        }

        return selection._statuses;
    }

    private static string Rows(int count) => Phrases.Count(count, "row", "rows");

    public void LeaveOutZeroWeights(double[] weights, string name)
    {
        if (Array.IndexOf(weights, 0.0) >= 0)
        {
            LeaveOut([.. _data.RowsWhere(row => weights[row] == 0 && IsUsed(row))], RowStatus.ZeroWeight);
            _warnings.Add(
                WarningCode.RowsDropped, $"Left out {Rows(CountOf(RowStatus.ZeroWeight))} with a {name} of zero.");
        }
    }

    public void RefuseGapsIn(Column column, string remedy)
    {
        if (GapsIn(column, status => status == RowStatus.Used) is [_, ..] rows)
        {
            throw _data.Fault(column.Name, rows, "is missing", _pattern.RemedyFor(column, remedy));
        }
    }

    private bool IsUsed(int row) => _statuses is null || _statuses[row] == RowStatus.Used;

    private void LeaveOut(IEnumerable<int> rows, RowStatus status)
    {
        foreach (int row in rows)
        {
            (_statuses ??= new RowStatus[_data.RowCount])[row] = status;
        }
    }

    // A row that was certain of its arm has no counterpart, and needs none if it is outside the target population.
    // Any other score of 0 or 1 is refused by the model.
    private void LeaveOutCertainRows(string column, CohortSettings settings)
    {
        double[] scores = _data.GetNumbers(column, "propensity score");
        if (!scores.AsSpan().ContainsAny(0.0, 1.0))
        {
            return;
        }

        int[] used = [.. _data.RowsWhere(row => (_statuses?[row] ?? RowStatus.Used) == RowStatus.Used)];
        double[] arms = TreatmentCoding.Read(_data.Take(used), settings.Treatment, settings.TreatedValue).Indicator;
        int[] certain = [.. used.Where((row, i) => scores[row] == arms[i] && !settings.NeedsCertainRows((int)arms[i]))];
        if (certain.Length > 0)
        {
            _statuses ??= new RowStatus[_data.RowCount];
            Array.ForEach(certain, row => _statuses[row] = RowStatus.Trimmed);
            _warnings.Add(
                WarningCode.RowsDropped,
                $"Left out {Rows(certain.Length)} whose score in '{column}' is exactly 0 or 1, which is outside the "
                    + "target population.");
        }
    }

    public void DropGapsIn(IEnumerable<Column> columns)
    {
        List<string> gaps = [];
        foreach (Column column in columns)
        {
            if (GapsIn(column, status => status is RowStatus.Used or RowStatus.MissingValue) is [_, ..] rows)
            {
                _statuses ??= new RowStatus[_data.RowCount];
                Array.ForEach(rows, row => _statuses[row] = RowStatus.MissingValue);
                gaps.Add($"{Phrases.Count(rows.Length)} in '{column.Name}'");
            }
        }

        if (gaps.Count > 0)
        {
            _warnings.Add(
                WarningCode.RowsDropped,
                $"Dropped {Rows(CountOf(RowStatus.MissingValue))} of {Phrases.Count(_data.RowCount)} for missing "
                    + $"values: {Phrases.List(gaps)}."
                    + _pattern.NoteOn([.. columns.Where(column => column.HasMissing)]));
        }
    }

    private int[] GapsIn(Column column, Predicate<RowStatus> counts) =>
        column.HasMissing
            ? [.. _data.RowsWhere(row => column.IsMissing(row) && counts(_statuses?[row] ?? RowStatus.Used))]
            : [];

    private int CountOf(RowStatus status) => _statuses!.Count(other => other == status);
}
