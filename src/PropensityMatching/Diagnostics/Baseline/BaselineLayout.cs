using System.Globalization;

namespace PropensityMatching;

/// <summary>Words and rounds the lines of a baseline table.</summary>
internal sealed class BaselineLayout
{
    private const int MostDecimals = 12;

    private readonly BaselineCalculator[] _calculators;
    private readonly AdjustedSample _sample;
    private readonly PaperTable _table;
    private readonly bool _isAdjusted;
    private readonly bool _isWeighted;
    private bool _hasMedians;
    private bool _hasGaps;
    private bool _hasImputed;

    /// <summary>
    /// Starts the table, with the sizes of the arms. There is a calculator for each completed data set.
    /// </summary>
    public BaselineLayout(BaselineCalculator[] calculators)
    {
        _calculators = calculators;
        _sample = calculators[0].Sample;
        _isAdjusted = calculators.Any(calculator => calculator.IsAdjusted);
        _isWeighted = calculators.SelectMany(calculator => calculator.Arms).Any(arm => !arm.HasUnitWeights);

        string[] stage =
            [_sample.NameOf(_sample.Treated, "Treated"), _sample.NameOf(_sample.Control, "Control"), "SMD"];
        _table = _isAdjusted
            ? new PaperTable(
                ["Characteristic", .. stage, .. stage],
                ["", .. stage.Select(_ => "Before adjustment"), .. stage.Select(_ => "After adjustment")])
            : new PaperTable(["Characteristic", .. stage]);
        AddSizes("Rows", arm => arm.Rows.Length);
        if (_isWeighted)
        {
            AddSizes("Sum of weights", arm => arm.Total);
            AddSizes("Effective size", arm => arm.EffectiveSize);
        }
    }

    private ColumnLabels Labels => _sample.Labels;

    // A sum of survey weights is a size of the population, which says nothing of how many rows a figure rests on.
    private bool IsSurvey => _sample.Fitted.Settings.Survey?.Weight is not null;

    public void Add(BaselineVariable variable, BaselineRow[] rows)
    {
        string name = Labels.Of(variable.Column) + (Labels.UnitOf(variable.Column) is string unit ? $" ({unit})" : "");
        if (variable.IsFlag)
        {
            AddRow(isIndented: false, $"{name}, n (%)", rows[0], Share);
        }
        else if (variable.Levels is not null)
        {
            _table.Add(isIndented: false, [$"{name}, n (%)"]);
            Array.ForEach(rows, row => AddRow(isIndented: true, Labels.Of(row.Column, row.Level!), row, Share));
        }
        else if (variable.ShowsMedian)
        {
            string Point(double value) => variable.IsDate && double.IsFinite(value)
                ? Days.FormatDate(Math.Floor(value))
                : Brief(value, Decimals(rows[0]));

            _hasMedians = true;
            AddRow(isIndented: false, $"{name}, median [quartiles]", rows[0], cell =>
                $"{Point(cell.Median)} [{Point(cell.LowerQuartile)}, {Point(cell.UpperQuartile)}]");
        }
        else
        {
            AddRow(isIndented: false, $"{name}, mean (SD)", rows[0], cell => Mean(cell, Decimals(rows[0])));
        }

        if (!variable.HasMissingLevel
            && rows is [var first, ..]
            && first.TreatedBefore.MissingCount + first.ControlBefore.MissingCount > 0)
        {
            _hasGaps = true;
            bool isImputed = _sample.Source.SlotOf(variable.Column).BeforeImputation is not null;
            _hasImputed |= isImputed;
            string gaps = isImputed ? "Missing, and imputed" : "Missing";
            AddLine(isIndented: true, gaps, [.. Cells(first).Select(cell => Phrases.Count(cell.MissingCount))], "", "");
        }
    }

    public PaperTable Finish()
    {
        string denominator = Denominators.NameOf(Denominators.Suiting(_sample.Fitted.Settings));
        _table.Note($"SMD: difference in means over the {denominator} SD before "
            + $"adjustment{(_hasMedians ? ", also beside a median" : "")}.");
        if (_isWeighted)
        {
            _table.Note($"Figures are weighted, and n is {(IsSurvey ? "an unweighted count" : "a sum of weights")}.");
        }

        if (_hasGaps)
        {
            _table.Note("Missing values are counted in rows, with any that were dropped. Other figures are of the rows "
                + $"that have a value{(_hasImputed ? ", observed or imputed" : "")}.");
        }

        if (_calculators.Length > 1)
        {
            _table.Note($"Each figure is the mean over {Phrases.Count(_calculators.Length)} completed data sets.");
        }

        return _table;
    }

    private static BaselineCell[] Cells(BaselineRow row) =>
        [row.TreatedBefore, row.ControlBefore, row.TreatedAfter, row.ControlAfter];

    /// <summary>Enough to give the variable's standard deviation three digits.</summary>
    private static int Decimals(BaselineRow row)
    {
        double scale = Cells(row).Max(cell => cell.StandardDeviation > 0 ? cell.StandardDeviation : 0);
        return scale > 0 ? (int)Math.Clamp(2 - Math.Floor(Math.Log10(scale)), 0, MostDecimals) : 2;
    }

    private static string Brief(double value, int decimals) => double.IsFinite(value)
        ? (Math.Round(value, decimals) + 0.0).ToString($"0.{new string('#', decimals)}", CultureInfo.InvariantCulture)
        : Phrases.Number(value);

    private static string Size(double size) => size >= 10_000 || Math.Abs(size - Math.Round(size)) < 1e-6
        ? Phrases.Count((long)Math.Round(size))
        : size.ToString("N1", CultureInfo.InvariantCulture);

    private static string Mean(BaselineCell cell, int decimals) =>
        $"{Phrases.Fixed(cell.Mean, decimals)} ({Phrases.Fixed(cell.StandardDeviation, decimals)})";

    private string Share(BaselineCell cell) =>
        $"{Size(IsSurvey ? cell.RowCount : cell.Count)} ({Phrases.Fixed(100 * cell.Mean, 1)})";

    private void AddSizes(string name, Func<WeightedArm, double> size)
    {
        string[] sizes = [.. _calculators[0].Arms.Select((_, arm) =>
            Size(_calculators.Average(calculator => size(calculator.Arms[arm]))))];
        AddLine(isIndented: false, name, sizes, "", "");
    }

    private void AddRow(bool isIndented, string name, BaselineRow row, Converter<BaselineCell, string> format) =>
        AddLine(
            isIndented,
            name,
            Array.ConvertAll(Cells(row), format),
            Phrases.Fixed(row.DifferenceBefore, 3),
            Phrases.Fixed(row.DifferenceAfter, 3));

    private void AddLine(bool isIndented, string name, string[] arms, string differenceBefore, string differenceAfter)
    {
        string[] before = [name, arms[0], arms[1], differenceBefore];
        _table.Add(isIndented, _isAdjusted ? [.. before, arms[2], arms[3], differenceAfter] : before);
    }
}
