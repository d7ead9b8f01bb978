namespace PropensityMatching;

/// <summary>The checked columns of an imputation, in groups of rows. Chains share it, and none changes it.</summary>
internal sealed class ImputationModel
{
    // Far from the streams of the replicates, which may be given the same seed.
    private const long FirstStream = long.MinValue / 2;

    private readonly ImputationSettings _settings;
    private readonly ChainPlan _plan;
    private readonly int[] _incomplete;
    private readonly Group[] _groups;
    private readonly PredictorChoice _predictors;
    private readonly StudyWarning[] _warnings;

    public ImputationModel(StudyData data, string[] names, ImputationSettings settings, Execution execution)
    {
        CancellationToken cancellation = execution.Cancellation;
        if (data.RowCount == 0)
        {
            throw new StudyDataException("The data has no rows.");
        }

        _settings = settings;
        _plan = new ChainPlan(data, names, settings);
        _incomplete = [.. _plan.Incomplete];
        ImputationMemory.Require(_plan, settings, execution.Threads);
        var checks = new ObservationChecks(_plan, settings);
        checks.RequireVariation();

        // The draws follow the order of the rows, so it is not left to the caller.
        int[] rows = [.. Enumerable.Range(0, data.RowCount)];
        Array.Sort(ContentOrder.Ranks(data.AllColumns), rows);
        (int[] Rows, string Place)[] parts = settings.Groups is null ? [(rows, "")] : Split(rows, settings.Groups);
        _groups = [.. parts.Select(part => new Group(part.Rows, _plan.InRows(part.Rows, part.Place, cancellation)))];
        _warnings = [.. parts.SelectMany(part => checks.Review(part.Rows, part.Place, cancellation))];
        ChainVariable[] OfAllRows() => _groups is [var all] ? all.Variables : _plan.InRows(rows, "", cancellation);
        _predictors = new PredictorChoice(_plan, settings, OfAllRows, execution);
    }

    private StudyData Data => _plan.Data;

    private int Passes => _incomplete.Length > 1 ? _settings.Iterations : 1;

    /// <summary>Completed data set number <paramref name="index"/>, which depends only on that and the seed.</summary>
    public (StudyData Data, ChainTrace[] Traces) Complete(int index, CancellationToken cancellation)
    {
        var random = new RandomStream(_settings.Seed, FirstStream + index);
        TraceTally[] tallies = Array.ConvertAll(_incomplete, column => new TraceTally(_plan.Columns[column], Passes));
        List<(int Row, int Donor)>[] draws = Array.ConvertAll(_incomplete, _ => new List<(int, int)>());
        foreach (Group group in _groups)
        {
            var chain = new ImputationChain(_plan, group.Rows, group.Variables, cancellation);
            IEnumerable<(int Row, int Donor)> DrawsOf(int place) =>
                chain.DrawsOf(_incomplete[place]).Select(draw => (group.Rows[draw.Row], group.Rows[draw.Donor]));

            void Tally(int pass)
            {
                for (int place = 0; place < tallies.Length; place++)
                {
                    foreach ((_, int donor) in DrawsOf(place))
                    {
                        tallies[place].Add(pass, donor);
                    }
                }
            }

            chain.Run(_predictors, Passes, _settings.Donors, Tally, ref random);
            for (int place = 0; place < draws.Length; place++)
            {
                draws[place].AddRange(DrawsOf(place));
            }
        }

        ChainTrace[] traces =
        [
            .. tallies.SelectMany(tally => tally.Traces),
            .. _plan.Derived.Select(column => new ChainTrace(column, Level: null, [])),
        ];
        return (Filled(draws, cancellation), traces);
    }

    /// <summary>What every completed data set remembers.</summary>
    public Completion Describe(string method)
    {
        string[] groups = _settings.Groups is null ? [] : [Data.GetColumn(_settings.Groups).Name];
        IEnumerable<string> named = _plan.Columns.Select(column => column.Name);
        string[] used = [.. named.Union(_plan.Derived).Union(_plan.FollowUpColumns).Union(groups)];
        string gaps = _incomplete is []
            ? "no value was missing"
            : $"imputed {string.Join(", ", _incomplete.Select(DescribeGaps))}, from {string.Join(", ", used)}";
        return new Completion($"{method}; {gaps}", _settings.Count, used)
        {
            Groups = groups.FirstOrDefault(),
            UsesFollowUp = _settings.FollowUp is not null,
            LeftOut = _predictors.LeftOut(),
            Warnings = _warnings,
        };
    }

    // Whether some gaps need a value may depend on what is imputed.
    private string DescribeGaps(int index)
    {
        ImputedColumn column = _plan.Columns[index];
        double[]? isEmpty = _plan.RuleOf(column.Name) is int rule and >= 0 ? _plan.Rules[rule].Observed : null;
        bool mayBeMore = Data.RowsWhere(column.Source.IsMissing).Any(row => isEmpty?[row] is double.NaN);
        int count = Data.RowsWhere(ObservationChecks.NeedsValue(_plan, column.Source)).Count();
        return column.Describe((mayBeMore ? "at least " : "") + Phrases.Count(count, "value", "values"));
    }

    private StudyData Filled(List<(int Row, int Donor)>[] draws, CancellationToken cancellation)
    {
        StudyData completed = Data;
        int[] sources = new int[Data.RowCount];
        foreach ((int column, List<(int Row, int Donor)> drawn) in _incomplete.Zip(draws))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < sources.Length; row++)
            {
                sources[row] = row;
            }

            drawn.ForEach(draw => sources[draw.Row] = draw.Donor);
            completed = completed.WithImputed(_plan.Columns[column].Source.Take(sources));
        }

        return _plan.Rules
            .Where(rule => rule.Derives)
            .Aggregate(completed, (data, rule) => data.WithImputed(rule.Derive(Data, data)));
    }

    private (int[] Rows, string Place)[] Split(int[] allRows, string by)
    {
        CategoricalColumn levels = Data.GetCategories(by);
        if (levels.HasMissing)
        {
            throw Data.Fault(
                levels.Name,
                Data.RowsWhere(levels.IsMissing),
                "is missing",
                "Every row needs its group to impute in. To impute this column too, name it in Impute, and group by "
                    + "the treatment instead.");
        }

        string Place(int level) => $" where {Wording.Quote(levels.Name)} is {Wording.Quote(levels.Levels[level])}";
        return [.. allRows.GroupBy(row => levels.Codes[row]).Select(rows => (rows.ToArray(), Place(rows.Key)))];
    }

    /// <summary>Rows that are imputed together. The variables number them from 0.</summary>
    private sealed record Group(int[] Rows, ChainVariable[] Variables);
}
