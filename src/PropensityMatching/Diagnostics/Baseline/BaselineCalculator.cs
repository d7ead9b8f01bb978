namespace PropensityMatching;

/// <summary>Summarizes any column of a sample's data in both arms, before and after adjustment.</summary>
internal sealed class BaselineCalculator
{
    private readonly SourceArms _sourceArms;

    public BaselineCalculator(AdjustedSample sample)
    {
        SampleRow[] rows = [.. sample.Rows];
        double[] before = Array.ConvertAll(rows, row => row.WeightBefore);
        double[] after = Array.ConvertAll(rows, row => row.Weight);

        WeightedArm Arm(bool isTreated, double[] weights) => new(
            [.. rows.Where(row => row.IsTreated == isTreated && weights[row.Index] != 0).Select(row => row.Index)],
            weights);

        Sample = sample;
        Arms = [Arm(true, before), Arm(false, before), Arm(true, after), Arm(false, after)];
        IsAdjusted = !before.SequenceEqual(after);
        _sourceArms = SourceArms.Of(sample);
    }

    public AdjustedSample Sample { get; }

    /// <summary>The treated and the controls before adjustment, then both after it.</summary>
    public WeightedArm[] Arms { get; }

    public bool IsAdjusted { get; }

    /// <summary>A row for a number, or one for each level.</summary>
    public BaselineRow[] Describe(BaselineVariable variable)
    {
        StudyData data = Sample.Source;
        Column column = data.GetColumn(variable.Column);
        WeightedArm[] arms = variable.HasMissingLevel ? Arms : Array.ConvertAll(Arms, arm => arm.WithValueIn(column));
        int[] missing = CountMissing(data.SlotOf(variable.Column).BeforeImputation?.Value ?? column);
        if (variable.Levels is null)
        {
            double[] values = data.GetNumbersOrDays(variable.Column, "column of a mean or a median");
            BaselineCell[] cells = Array.ConvertAll(
                arms, arm => variable.ShowsMedian ? arm.MomentsAndQuartiles(values) : arm.Moments(values));
            return [Compare(variable.Column, cells, missing)];
        }

        CategoricalColumn categories = column.AsCategories();
        BaselineCell[][] shares = Array.ConvertAll(arms, arm => arm.Shares(categories, variable.Levels));
        return [.. variable.Levels.Select((level, index) =>
            Compare(variable.Column, Array.ConvertAll(shares, arm => arm[index]), missing) with { Level = level })];
    }

    private int[] CountMissing(Column column)
    {
        int[] gaps = [.. Sample.Source.RowsWhere(column.IsMissing)];
        return
        [
            gaps.Count(row => _sourceArms.IsTreated(row) == true),
            gaps.Count(row => _sourceArms.IsTreated(row) == false),
            .. Arms[2..].Select(arm => arm.Rows.Count(column.IsMissing)),
        ];
    }

    /// <summary>The cells and the counts are in the order of <see cref="Arms"/>.</summary>
    private BaselineRow Compare(string column, BaselineCell[] cells, int[] missing)
    {
        double denominator = Denominators.Of(
            Denominators.Suiting(Sample.Fitted.Settings),
            controlVariance: Math.Pow(cells[1].StandardDeviation, 2),
            treatedVariance: Math.Pow(cells[0].StandardDeviation, 2));

        return new BaselineRow
        {
            Column = column,
            TreatedBefore = cells[0] with { MissingCount = missing[0] },
            ControlBefore = cells[1] with { MissingCount = missing[1] },
            TreatedAfter = cells[2] with { MissingCount = missing[2] },
            ControlAfter = cells[3] with { MissingCount = missing[3] },
            DifferenceBefore = Denominators.Standardize(cells[0].Mean, cells[1].Mean, denominator),
            DifferenceAfter = Denominators.Standardize(cells[2].Mean, cells[3].Mean, denominator),
        };
    }
}
