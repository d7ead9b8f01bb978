using System.Globalization;

namespace PropensityMatching;

/// <summary>Words and rounds the lines of a baseline table.</summary>
internal sealed class BaselineLayout
{
    private const int MostDecimals = 12;

    private readonly BaselineCalculator[][] _pairs;
    private readonly int _armCount;
    private readonly AdjustedSample _sample;
    private readonly PaperTable _table;
    private readonly bool _isAdjusted;
    private readonly bool _isWeighted;
    private bool _hasMedians;
    private bool _hasGaps;
    private bool _hasImputed;

    /// <summary>Starts the table, with the sizes of the arms.</summary>
    /// <param name="pairs">
    /// For each pair of arms, a calculator for each completed data set. The pairs with the reference come first.
    /// </param>
    /// <param name="armCount">The number of arms.</param>
    public BaselineLayout(BaselineCalculator[][] pairs, int armCount)
    {
        _pairs = pairs;
        _armCount = armCount;
        _sample = pairs[0][0].Sample;
        _isAdjusted = pairs.SelectMany(pair => pair).Any(calculator => calculator.IsAdjusted);
        _isWeighted = pairs.SelectMany(pair => pair).SelectMany(each => each.Arms).Any(arm => !arm.HasUnitWeights);

        string NameOf(int pair, int place)
        {
            AdjustedSample sample = pairs[pair][0].Sample;
            ArmSummary arm = place % 2 == 0 ? sample.Treated : sample.Control;
            return sample.NameOf(arm, armCount > 2 ? arm.Value : place % 2 == 0 ? "Treated" : "Control");
        }

        string[] stage = [.. ByArm(NameOf)[..armCount], armCount > 2 ? "Largest SMD" : "SMD"];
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

    /// <summary>Adds a variable: for each of its lines, that line in every pair.</summary>
    public void Add(BaselineVariable variable, BaselineRow[][] rows)
    {
        string name = Labels.Of(variable.Column) + (Labels.UnitOf(variable.Column) is string unit ? $" ({unit})" : "");
        if (variable.IsFlag)
        {
            AddRow(isIndented: false, $"{name}, n (%)", rows[0], Share);
        }
        else if (variable.Levels is not null)
        {
            _table.Add(isIndented: false, [$"{name}, n (%)"]);
            Array.ForEach(
                rows, row => AddRow(isIndented: true, Labels.Of(variable.Column, row[0].Level!), row, Share));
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

        if (!variable.HasMissingLevel && rows is [var first, ..] && Cells(first).Any(cell => cell.MissingCount > 0))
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
        if (_armCount > 2)
        {
            _table.Note("The largest is over all pairs of arms, without its sign.");
        }

        if (_isWeighted)
        {
            _table.Note($"Figures are weighted, and n is {(IsSurvey ? "an unweighted count" : "a sum of weights")}.");
        }

        if (_hasGaps)
        {
            _table.Note("Missing values are counted in rows, with any that were dropped. Other figures are of the rows "
                + $"that have a value{(_hasImputed ? ", observed or imputed" : "")}.");
        }

        if (_pairs[0].Length > 1)
        {
            _table.Note($"Each figure is the mean over {Phrases.Count(_pairs[0].Length)} completed data sets.");
        }

        return _table;
    }

    private static string Brief(double value, int decimals) => double.IsFinite(value)
        ? (Math.Round(value, decimals) + 0.0).ToString($"0.{new string('#', decimals)}", CultureInfo.InvariantCulture)
        : Phrases.Number(value);

    private static string Size(double size) => size >= 10_000 || Math.Abs(size - Math.Round(size)) < 1e-6
        ? Phrases.Count((long)Math.Round(size))
        : size.ToString("N1", CultureInfo.InvariantCulture);

    private static string Mean(BaselineCell cell, int decimals) =>
        $"{Phrases.Fixed(cell.Mean, decimals)} ({Phrases.Fixed(cell.StandardDeviation, decimals)})";

    /// <summary>
    /// The columns before adjustment and then after it, from a pair and a place in the order of
    /// <see cref="BaselineCalculator.Arms"/>. Of two arms the treated come first, and of more the reference.
    /// </summary>
    private T[] ByArm<T>(Func<int, int, T> valueOf)
    {
        IEnumerable<T> Stage(int treated) => _armCount == 2
            ? [valueOf(0, treated), valueOf(0, treated + 1)]
            : Enumerable.Range(0, _armCount - 1).Select(pair => valueOf(pair, treated))
                .Prepend(valueOf(0, treated + 1));
        return [.. Stage(0), .. Stage(2)];
    }

    private BaselineCell[] Cells(BaselineRow[] line) => ByArm((pair, place) => place switch
    {
        0 => line[pair].TreatedBefore,
        1 => line[pair].ControlBefore,
        2 => line[pair].TreatedAfter,
        _ => line[pair].ControlAfter,
    });

    /// <summary>Enough to give the variable's standard deviation three digits.</summary>
    private int Decimals(BaselineRow[] line)
    {
        double scale = Cells(line).Max(cell => cell.StandardDeviation > 0 ? cell.StandardDeviation : 0);
        return scale > 0 ? (int)Math.Clamp(2 - Math.Floor(Math.Log10(scale)), 0, MostDecimals) : 2;
    }

    private string Share(BaselineCell cell) =>
        $"{Size(IsSurvey ? cell.RowCount : cell.Count)} ({Phrases.Fixed(100 * cell.Mean, 1)})";

    private void AddSizes(string name, Func<WeightedArm, double> size)
    {
        string[] sizes = ByArm((pair, place) => Size(_pairs[pair].Average(each => size(each.Arms[place]))));
        AddLine(isIndented: false, name, sizes, "", "");
    }

    private void AddRow(bool isIndented, string name, BaselineRow[] line, Converter<BaselineCell, string> format)
    {
        string Difference(Func<BaselineRow, double> of) =>
            Phrases.Fixed(line is [var only] ? of(only) : line.Select(row => Math.Abs(of(row))).Aggregate(Math.Max), 3);

        AddLine(
            isIndented,
            name,
            Array.ConvertAll(Cells(line), format),
            Difference(row => row.DifferenceBefore),
            Difference(row => row.DifferenceAfter));
    }

    private void AddLine(bool isIndented, string name, string[] arms, string differenceBefore, string differenceAfter)
    {
        string[] before = [name, .. arms[.._armCount], differenceBefore];
        _table.Add(isIndented, _isAdjusted ? [.. before, .. arms[_armCount..], differenceAfter] : before);
    }
}
