namespace PropensityMatching;

/// <summary>Applies the policies for missing values, and leaves out rows whose survey weight is zero.</summary>
internal sealed class RowSelection
{
    private readonly StudyData _data;
    private readonly List<StudyWarning> _warnings;
    private RowStatus[]? _statuses;

    private RowSelection(StudyData data, List<StudyWarning> warnings)
    {
        _data = data;
        _warnings = warnings;
    }

    /// <summary>Why each row is left out, or null when every row is kept.</summary>
    public static RowStatus[]? Exclusions(
        StudyData data,
        CohortSettings settings,
        OutcomeColumns outcome,
        List<StudyWarning> warnings)
    {
        var selection = new RowSelection(data, warnings);
        selection.LeaveOutZeroWeights(settings.Survey?.ReadWeights(data));

        // Rows are dropped first, since a gap in a dropped row is no reason to refuse.
        var needs = new ColumnNeeds(data, settings, outcome);
        selection.DropGapsIn(needs.Dropping);
        foreach ((Column column, string remedy) in needs.Refusing)
        {
            if (selection.GapsIn(column, status => status == RowStatus.Used) is [_, ..] rows)
            {
                throw data.Fault(column.Name, rows, "is missing", remedy);
            }
        }

        return selection._statuses;
    }

    private static string Rows(int count) => Phrases.Count(count, "row", "rows");

    private void LeaveOutZeroWeights(double[]? weights)
    {
        if (weights is not null && Array.IndexOf(weights, 0.0) >= 0)
        {
            _statuses = Array.ConvertAll(weights, weight => weight == 0 ? RowStatus.ZeroWeight : RowStatus.Used);
            _warnings.Add(
                WarningCode.RowsDropped, $"Left out {Rows(CountOf(RowStatus.ZeroWeight))} with a survey weight of zero.");
        }
    }

    private void DropGapsIn(IEnumerable<Column> columns)
    {
        List<string> gaps = [];
        foreach (Column column in columns)
        {
            if (GapsIn(column, status => status != RowStatus.ZeroWeight) is [_, ..] rows)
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
                    + $"values: {Phrases.List(gaps)}.");
        }
    }

    private int[] GapsIn(Column column, Predicate<RowStatus> counts) =>
        column.HasMissing
            ? [.. _data.RowsWhere(row => column.IsMissing(row) && counts(_statuses?[row] ?? RowStatus.Used))]
            : [];

    private int CountOf(RowStatus status) => _statuses!.Count(other => other == status);
}
