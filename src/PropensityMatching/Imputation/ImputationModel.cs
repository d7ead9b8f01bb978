namespace PropensityMatching;

/// <summary>The checked columns of an imputation, in groups of rows. Chains share it, and none changes it.</summary>
internal sealed class ImputationModel
{
    // Far from the streams of the replicates, which may be given the same seed.
    private const long FirstStream = long.MinValue / 2;

    private readonly StudyData _data;
    private readonly ImputationSettings _settings;
    private readonly ImputedColumn[] _columns;
    private readonly (string Label, double[] Values)[] _followUp;
    private readonly Group[] _groups;

    public ImputationModel(StudyData data, string[] names, ImputationSettings settings)
    {
        _data = data;
        _settings = settings;
        if (data.RowCount == 0)
        {
            throw new StudyDataException("The data has no rows.");
        }

        Column[] ofFollowUp =
            [.. (settings.FollowUp?.Columns.Union([settings.FollowUp.Time]) ?? []).Select(data.GetColumn)];
        _followUp = settings.FollowUp is null ? [] : FollowUpPredictors.Of(data, settings.FollowUp);
        // The draws follow the order of the columns and rows, so neither is left to the caller.
        _columns =
        [
            .. names.Select(name => ImputedColumn.Read(data, name))
                .ExceptBy(ofFollowUp, column => column.Source)
                .OrderBy(column => column.Source.Name, StringComparer.Ordinal),
        ];
        int[] rows = [.. Enumerable.Range(0, data.RowCount)];
        Array.Sort(ContentOrder.Ranks(data.AllColumns), rows);
        _groups = settings.Groups is null
            ? [NewGroup(rows, place: "")]
            : GroupsBy(data.GetCategories(settings.Groups), rows);

        Column[] ofGroups = settings.Groups is null ? [] : [data.GetColumn(settings.Groups)];
        IEnumerable<Column> used = _columns.Select(column => column.Source).Concat(ofFollowUp).Union(ofGroups);
        ColumnsUsed = [.. used.Select(column => column.Name)];
    }

    public string[] ColumnsUsed { get; }

    /// <summary>The size of a completed data set, which shares the columns that had no gap.</summary>
    public double BytesOfEach =>
        (double)_data.RowCount * sizeof(double) * _columns.Count(column => column.Source.HasMissing);

    /// <summary>Completed data set number <paramref name="index"/>, which depends only on that and the seed.</summary>
    public StudyData Complete(int index, CancellationToken cancellation)
    {
        var random = new RandomStream(_settings.Seed, FirstStream + index);
        ImputationChain[] chains = [.. _groups.Select(group => new ImputationChain(group.Variables, _settings))];
        foreach (ImputationChain chain in chains)
        {
            chain.Run(ref random, cancellation);
        }

        StudyData completed = _data;
        for (int column = 0; column < _columns.Length; column++)
        {
            if (_columns[column].Source.HasMissing)
            {
                completed = completed.WithImputed(_columns[column].Source.Take(SourceRows(column, chains)));
            }
        }

        return completed;
    }

    /// <summary>Which columns were filled in, by which model, and from what.</summary>
    public string DescribeGaps()
    {
        string[] filled = [.. _columns.Where(column => column.Source.HasMissing).Select(column => column.Describe())];
        return filled.Length == 0
            ? "no value was missing"
            : $"imputed {string.Join(", ", filled)}, from {string.Join(", ", ColumnsUsed)}";
    }

    // The row that each row takes its value from: itself, unless the value is missing.
    private int[] SourceRows(int column, ImputationChain[] chains)
    {
        int[] sources = [.. Enumerable.Range(0, _data.RowCount)];
        foreach ((Group group, ImputationChain chain) in _groups.Zip(chains))
        {
            foreach ((int row, int donor) in group.Variables[column].MissingRows.Zip(chain.DonorsOf(column)))
            {
                sources[group.Rows[row]] = group.Rows[donor];
            }
        }

        return sources;
    }

    private Group[] GroupsBy(CategoricalColumn levels, int[] allRows)
    {
        if (levels.HasMissing)
        {
            throw _data.Fault(
                levels.Name,
                _data.RowsWhere(levels.IsMissing),
                "is missing",
                "Every row needs its group to impute in. To impute this column too, name it in Impute, and group by "
                    + "the treatment instead.");
        }

        return
        [
            .. allRows
                .GroupBy(row => levels.Codes[row])
                .Select(rows => NewGroup(
                    [.. rows], $" where {Wording.Quote(levels.Name)} is {Wording.Quote(levels.Levels[rows.Key])}")),
        ];
    }

    private Group NewGroup(int[] rows, string place)
    {
        IEnumerable<ChainVariable> followUp = _followUp.Select(predictor =>
            ChainVariable.OfNumbers(predictor.Label, Array.ConvertAll(rows, row => predictor.Values[row])));
        return new Group(rows, [.. _columns.Select(column => column.InRows(rows, place)), .. followUp]);
    }

    /// <summary>Rows that are imputed together. The variables number them from 0.</summary>
    private sealed record Group(int[] Rows, ChainVariable[] Variables);
}
