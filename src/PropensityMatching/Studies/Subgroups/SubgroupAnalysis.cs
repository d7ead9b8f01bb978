namespace PropensityMatching;

/// <summary>Splits one data set, or each completed one, by a column, and fits every level that can be fitted.</summary>
internal sealed class SubgroupAnalysis
{
    private const string MissingLevel = "(missing)";
    private const int MostLevels = 100;

    private readonly RepeatedFit _fit;
    private readonly StudyData[] _dataSets;
    private readonly CategoricalColumn[] _columns;
    private readonly SharedValues _shared = new();
    private readonly List<StudyWarning> _warnings;

    // Null stands for the level of the missing values.
    private readonly List<string?> _levels;

    public SubgroupAnalysis(RepeatedFit fit, StudyData[] dataSets, string by, List<StudyWarning>? warnings = null)
    {
        if (fit.Outcome.Names.Length == 0)
        {
            throw new InvalidOperationException(
                "FitSubgroups does not go with Statistic, whose weights are by row of the whole data. Fit each level "
                    + "with StudyData.Where.");
        }

        _fit = fit;
        _warnings = warnings ?? [];
        _dataSets = dataSets;
        _columns = Array.ConvertAll(dataSets, data => data.GetCategories(by));
        _levels = [.. _columns.SelectMany(column => column.Levels).Distinct()];
        RefuseUnfitColumn();
        ApplyPolicyForGaps();
        ColumnReview.OfGroups(dataSets[0], [by], _warnings);

        CheckWholeData();
    }

    private string By => _columns[0].Name;

    /// <param name="fitLevel">Fits a level, given its rows in each data set.</param>
    /// <param name="read">Reads what the test and the table need of the result.</param>
    public SubgroupResult<TResult> Run<TResult>(Func<StudyData[], TResult> fitLevel, Func<TResult, LevelFit> read)
        where TResult : class
    {
        var results = new TResult?[_levels.Count];
        var failures = new SubgroupFailure?[_levels.Count];
        _fit.ForEach(_levels.Count, index =>
        {
            StudyData[] rows = RowsOf(_levels[index]);
            try
            {
                results[index] = fitLevel(rows);
            }
            catch (Exception error) when (error is EstimationException or StudyDataException)
            {
                failures[index] = new() { Level = NameOf(index), RowCount = rows[0].RowCount, Reason = error.Message };
            }
        });

        IEnumerable<int> fittedLevels = Enumerable.Range(0, results.Length).Where(index => failures[index] is null);
        string[] levels = [.. fittedLevels.Select(NameOf)];
        TResult[] fitted = [.. results.OfType<TResult>()];
        SubgroupFailure[] failed = [.. failures.OfType<SubgroupFailure>()];
        if (fitted.Length == 0)
        {
            throw new EstimationException($"No level of {Wording.Quote(By)} can be fitted. {Describe(failed[0])}");
        }

        LevelFit[] fits = Array.ConvertAll(fitted, result => read(result));
        Array.ForEach(failed, failure => _warnings.Add(WarningCode.SubgroupNotFitted, Describe(failure)));
        GatherWarnings(levels, fits);
        InteractionTest test = InteractionTest.Of(fits, _warnings);
        return new SubgroupResult<TResult>(By, levels, fitted, fits, failed, test, _warnings);
    }

    private static string Describe(SubgroupFailure failure) =>
        $"Level {Wording.Quote(failure.Level)}, with {Phrases.Count(failure.RowCount, "row", "rows")}, was not "
        + $"fitted: {failure.Reason}";

    private string NameOf(int level) => _levels[level] ?? MissingLevel;

    private StudyData[] RowsOf(string? level) =>
    [
        .. _dataSets.Zip(_columns, (data, column) =>
            data.Subgroup(By, $"{By} = {level ?? MissingLevel}", column.RowsOf(level), _shared)),
    ];

    private bool IsAmong(IEnumerable<string> columns) =>
        columns.Select(_dataSets[0].GetColumn).Contains(_dataSets[0].GetColumn(By));

    private void RefuseUnfitColumn()
    {
        if (IsAmong([_fit.Study.Treatment, .. _fit.Outcome.Names]))
        {
            throw _dataSets[0].Fault(
                By, [], "is the treatment or an outcome", "Subgroups must be known before treatment.");
        }

        if (_levels.Count is 0 or > MostLevels)
        {
            throw _dataSets[0].Fault(
                By, [], $"has {Phrases.Count(_levels.Count)} levels",
                $"Cut or merge it into 2 to {MostLevels} groups.");
        }
    }

    // A gap or a third arm is a fault of the data and not of a level, so it stops the whole analysis.
    private void CheckWholeData()
    {
        int incomplete = Array.FindIndex(_columns, column => column.HasMissing);
        StudyData data = _dataSets[Math.Max(0, incomplete)];
        bool dropsRows = incomplete >= 0 && !_levels.Contains(null);
        bool IsPlaced(int row) => !_columns[incomplete].IsMissing(row);
        StudyData placed = dropsRows ? data.Subgroup(By, By, [.. data.RowsWhere(IsPlaced)]) : data;
        Cohort cohort = _fit.Study.Adjustment.CohortOf(placed, _fit.Study, _fit.Outcome, _fit.Execution, [], null);

        // Level by level, an unnamed cause would pass for censoring wherever no row is censored.
        if (_fit.Outcome.FollowUp is FollowUp followUp)
        {
            _ = FollowUpReader.Read(cohort.Data, followUp);
        }
    }

    private void ApplyPolicyForGaps()
    {
        int index = Array.FindIndex(_columns, column => column.HasMissing);
        if (index < 0)
        {
            return;
        }

        StudyData data = _dataSets[index];
        int[] rows = [.. data.RowsWhere(_columns[index].IsMissing)];
        switch (_fit.Study.PolicyFor(data, data.GetColumn(By)))
        {
            case MissingValues.OwnCategory:
                _levels.Add(null);
                break;
            case MissingValues.DropRows:
                _warnings.Add(
                    WarningCode.RowsDropped,
                    $"Dropped {Phrases.Count(rows.Length, "row", "rows")} of {Phrases.Count(data.RowCount)} for "
                        + $"missing values in {Wording.Quote(By)}."
                        + new GapPattern(data, [_fit.Study.Treatment, .. _fit.Outcome.Names], _fit.Outcome.FollowUp)
                            .NoteOn([_columns[index]]));
                break;
            default:
                throw data.Fault(
                    By, rows, "is missing", "Fill in the values, or state a policy for it with WithMissingValues.");
        }
    }

    private void GatherWarnings(string[] levels, LevelFit[] fits)
    {
        foreach ((string level, LevelFit fit) in levels.Zip(fits))
        {
            foreach (StudyWarning warning in fit.Warnings)
            {
                bool isCommon = Array.TrueForAll(fits, other => other.Warnings.Contains(warning));
                _warnings.Add(warning.Code, isCommon ? warning.Message : $"{By} = {level}: {warning.Message}");
            }
        }
    }
}
