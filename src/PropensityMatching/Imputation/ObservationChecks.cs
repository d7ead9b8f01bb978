namespace PropensityMatching;

/// <summary>Checks, before any model is fitted, that the observed values can say something about the gaps.</summary>
internal sealed class ObservationChecks(ChainPlan plan, ImputationSettings settings)
{
    // Numbers with so few values may be levels, whether or not the models take them so.
    private const int MostCodes = 10;

    // A level is as good as unseen with under so many values, and so many gaps for each.
    private const int FewValues = 5;
    private const int GapsPerValue = 20;

    // Fewer gaps count only if chance would seldom leave a level without a value.
    private const int GapsThatAlwaysCount = 10;
    private const double FalseAlarms = 0.005;

    private readonly CategoricalColumn[] _factors =
    [
        .. plan.Columns.Select(column => column.Levels ?? AsFewCodes(column.Source))
            .Append(settings.FollowUp is null ? null : plan.Data.GetCategories(settings.FollowUp.Status))
            .OfType<CategoricalColumn>(),
    ];

    /// <summary>The gaps of a column that are known to need a value.</summary>
    public static Func<int, bool> NeedsValue(ChainPlan plan, Column column)
    {
        double[]? isEmpty = plan.RuleOf(column.Name) is int rule and >= 0 ? plan.Rules[rule].Observed : null;
        return row => column.IsMissing(row) && (isEmpty is null || isEmpty[row] == 0);
    }

    /// <exception cref="StudyDataException">A column's gaps could be given only one value.</exception>
    public void RequireVariation()
    {
        foreach (Column column in plan.Incomplete.Select(index => plan.Columns[index].Source))
        {
            IEnumerable<int> gaps = plan.Data.RowsWhere(NeedsValue(plan, column));
            if (Advice.ForTickBox(column) is string advice && gaps.Any())
            {
                throw plan.Data.Fault(
                    column.Name,
                    gaps,
                    "does not vary, so one value would be copied to its gaps",
                    $"{advice} If it is a constant, leave it out.");
            }
        }
    }

    /// <summary>Warns of each column that, in some rows, is unseen in a level or beside another column.</summary>
    public IEnumerable<StudyWarning> Review(int[] rows, string place, CancellationToken cancellation)
    {
        int[][] sizes = Array.ConvertAll(_factors, factor => CountLevels(factor, rows));
        Column[] incomplete = [.. plan.Incomplete.Select(index => plan.Columns[index].Source)];
        HashSet<string> ofFactors = [.. _factors.Select(factor => factor.Name)];
        foreach (Column column in incomplete)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] missing = Array.FindAll(rows, column.IsMissing);
            int[] gaps = [.. missing.Where(NeedsValue(plan, column))];
            double share = gaps.Length / (double)(gaps.Length + rows.Length - missing.Length);
            string[] unseen =
            [
                .. _factors.Zip(sizes)
                    .Where(factor => factor.First.Name != column.Name)
                    .SelectMany(factor => UnseenLevels(factor.First, factor.Second, missing, gaps, share)),
                .. incomplete
                    .Where(other => other != column && !ofFactors.Contains(other.Name))
                    .Where(other => AreNeverTogether(column, other, rows, gaps))
                    .Select(other => $"{Wording.Quote(other.Name)} is observed"),
            ];
            if (unseen.Length > 0)
            {
                yield return new StudyWarning(
                    WarningCode.DoubtfulImputation,
                    $"Column {Wording.Quote(column.Name)}{place} has no value, or next to none, where "
                    + $"{Phrases.List(unseen)}. The values imputed there are those of other rows, which hides any "
                    + "difference. Leave out the column or those rows, or if no value applies there, call "
                    + "WithNotApplicable.");
            }
        }
    }

    private static CategoricalColumn? AsFewCodes(Column column) =>
        ((NumericColumn)column).Values.Distinct().Skip(MostCodes).Any() ? null : column.AsCategories();

    private static bool AreNeverTogether(Column column, Column other, int[] rows, int[] gaps) =>
        !rows.Any(row => !column.IsMissing(row) && !other.IsMissing(row))
        && gaps.Count(row => !other.IsMissing(row)) >= GapsThatAlwaysCount;

    private static int[] CountLevels(CategoricalColumn factor, int[] rows)
    {
        int[] counts = new int[factor.Levels.Length];
        foreach (int row in rows)
        {
            if (factor.Codes[row] >= 0)
            {
                counts[factor.Codes[row]]++;
            }
        }

        return counts;
    }

    private IEnumerable<string> UnseenLevels(
        CategoricalColumn factor, int[] sizes, int[] missing, int[] gaps, double share)
    {
        int[] missingIn = CountLevels(factor, missing);
        int[] gapsIn = CountLevels(factor, gaps);
        for (int level = 0; level < sizes.Length; level++)
        {
            int values = sizes[level] - missingIn[level];
            double Chance() => Math.Pow(share, gapsIn[level]) * _factors.Sum(each => each.Levels.Length);
            if (values < FewValues
                && gapsIn[level] >= GapsPerValue * values
                && (gapsIn[level] >= GapsThatAlwaysCount || (gapsIn[level] > 1 && Chance() < FalseAlarms)))
            {
                yield return $"{Wording.Quote(factor.Name)} is {Wording.Quote(factor.Levels[level])} "
                    + $"({Phrases.Count(gapsIn[level], "gap", "gaps")})";
            }
        }
    }
}
