namespace PropensityMatching;

/// <summary>Says when the gaps of a column follow the arm or the outcome, by more than chance.</summary>
internal sealed class GapPattern
{
    // For each column of gaps beside each column that they might follow.
    private const double FalseAlarms = 0.001;
    private const int MostShown = 3;

    private readonly StudyData _data;
    private readonly FollowUp? _followUp;
    private readonly Lazy<Split?> _byEnding;
    private readonly Lazy<Split[]> _splits;

    /// <param name="data">The rows, with their gaps or imputed.</param>
    /// <param name="followed">The columns of the arm and of the outcome.</param>
    /// <param name="followUp">The follow-up that the outcome is, or null.</param>
    public GapPattern(StudyData data, IEnumerable<string?> followed, FollowUp? followUp)
    {
        _data = data;
        _followUp = followUp;
        _byEnding = new(ByEnding);
        _splits = new(() =>
        [
            .. followed.OfType<string>()
                .Select(name => ByValue(AsObserved(name)))
                .Prepend(_byEnding.Value)
                .OfType<Split>()
                .DistinctBy(split => split.Column),
        ]);
    }

    /// <summary>What to do about a column's gaps, where the usual remedy may do harm.</summary>
    public string RemedyFor(Column column, string usual) =>
        OfOpenEnds(column)
        ?? string.Join(' ', new[] { Advice.ForTickBox(column), Of(column, 1), usual }.OfType<string>());

    /// <summary>Sentences about the gaps of these columns, each after a space; or nothing.</summary>
    public string NoteOn(IReadOnlyCollection<Column> columns) => string.Concat(columns
        .Select(column => OfOpenEnds(column) ?? Of(column, columns.Count))
        .OfType<string>()
        .Take(MostShown)
        .Select(sentence => " " + sentence));

    private static Split? ByValue(Column column)
    {
        const int MostLevels = 10;
        string name = Wording.Quote(column.Name);
        if (column is NumericColumn { Values: var values } && values.Distinct().Skip(MostLevels).Any())
        {
            double[] sorted = FormulaExpression.Sort(values);
            double median = sorted[sorted.Length / 2];
            int[] halves = Array.ConvertAll(values, value => double.IsNaN(value) ? -1 : value > median ? 1 : 0);
            string[] sides = [$"rows where {name} is at most its median", $"rows where {name} is above its median"];
            return new Split(column.Name, halves, sides);
        }

        return column is NumericColumn or CategoricalColumn && column.AsCategories() is var levels
            ? new Split(
                column.Name,
                levels.Codes,
                Array.ConvertAll(levels.Levels, level => $"rows where {name} is {Wording.Quote(level)}"))
            : null;
    }

    private Column AsObserved(string name) => _data.SlotOf(name).BeforeImputation?.Value ?? _data.GetColumn(name);

    private Split? ByEnding()
    {
        if (_followUp is null)
        {
            return null;
        }

        Column status = AsObserved(_followUp.Status);
        int[] known = [.. _data.RowsWhere(row => !status.IsMissing(row))];
        int[] groups = [.. Enumerable.Repeat(-1, _data.RowCount)];
        try
        {
            var coding = StatusCoding.Read(_data.Take(known), _followUp);
            for (int place = 0; place < known.Length; place++)
            {
                groups[known[place]] = coding.IsCensored(place) ? 0 : 1;
            }
        }
        catch (StudyDataException)
        {
            // The fault is refused when the follow-up is read, unless its rows have been dropped by then.
            return null;
        }

        return new Split(status.Name, groups, ["censored rows", "rows with an event"]);
    }

    // Survivors often have no end date, since nothing has happened to them.
    private string? OfOpenEnds(Column column)
    {
        if (_followUp is null || _data.GetColumn(_followUp.Time).Name != column.Name || _byEnding.Value is null)
        {
            return null;
        }

        Fourfold censored = _byEnding.Value.Tabulate(column)[0];
        if (censored is not { Cases: > 0, OtherCases: 0 })
        {
            return null;
        }

        string stating = _followUp.Origin is null
            ? "fill in the time to that date with StudyData.WithColumn"
            : "state that date with FollowUp.WithClosingDate";
        return $"The gaps in {Wording.Quote(column.Name)} are {(censored.Share < 1 ? "all among " : "")}the censored "
            + "rows, so dropping or imputing them overstates the risks. If these rows were followed until the study "
            + $"closed, {stating}.";
    }

    private string? Of(Column column, int columnsTested)
    {
        IEnumerable<string> findings =
            from split in _splits.Value
            where split.Column != column.Name
            let tables = split.Tabulate(column)
            from level in Enumerable.Range(0, tables.Length)
            let table = tables[level]
            where table.Share > table.OtherShare && table.PValue * columnsTested * (tables.Length - 1) < FalseAlarms
            orderby table.PValue
            group $"{Percent(table.Share)} of the {split.Names[level]} against {Percent(table.OtherShare)} of the rest"
                by split.Column into ofColumn
            select $"follow {Wording.Quote(ofColumn.Key)}, with {ofColumn.First()}";
        return findings.ToArray() is [_, ..] found
            ? $"The gaps in {Wording.Quote(column.Name)} {string.Join(", and ", found)}."
            : null;
    }

    private static string Percent(double share) => Phrases.Percent(Math.Round(share, 3));

    /// <summary>The rows in groups by one column, with −1 where that is missing itself.</summary>
    private sealed record Split(string Column, int[] Groups, string[] Names)
    {
        /// <summary>For each group, its gaps beside those of the rest.</summary>
        public Fourfold[] Tabulate(Column gappy)
        {
            double[] rows = new double[Names.Length];
            double[] gaps = new double[Names.Length];
            for (int row = 0; row < Groups.Length; row++)
            {
                if (Groups[row] >= 0)
                {
                    rows[Groups[row]]++;
                    gaps[Groups[row]] += gappy.IsMissing(row) ? 1 : 0;
                }
            }

            (double allGaps, double allRows) = (gaps.Sum(), rows.Sum());
            return [.. gaps.Zip(rows, (own, size) => new Fourfold(own, size, allGaps - own, allRows - size))];
        }
    }
}
