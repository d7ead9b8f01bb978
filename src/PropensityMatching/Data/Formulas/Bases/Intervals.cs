using System.Globalization;

namespace PropensityMatching;

/// <summary>The intervals of cut(), with R's breaks and labels.</summary>
internal sealed class Intervals
{
    public const int MostIntervals = 1000;

    private readonly double[] _breaks;
    private readonly string[] _labels;
    private readonly bool _isClosedRight;
    private readonly bool _includesEnd;

    /// <param name="call">The term, for errors.</param>
    /// <param name="scope">The fit, for errors.</param>
    /// <param name="breaks">The ends of the intervals, in any order.</param>
    /// <param name="labels">Their names, or null for names such as (30,50].</param>
    /// <param name="isClosedRight">Whether a break belongs to the interval below it.</param>
    /// <param name="includesEnd">Whether the outermost break that this leaves out is included too.</param>
    public Intervals(
        Syntax call, FormulaScope scope, double[] breaks, string[]? labels, bool isClosedRight, bool includesEnd)
    {
        _breaks = [.. breaks.Order()];
        _isClosedRight = isClosedRight;
        _includesEnd = includesEnd;
        if (breaks.Length < 2 || breaks.Any(double.IsNaN) || breaks.Distinct().Count() < breaks.Length)
        {
            throw scope.Fault(
                call,
                [],
                $"has the breaks {Wording.List(_breaks.Select(NumericColumn.Format), shown: 10)}",
                "It needs at least two, all different.");
        }

        _labels = labels ?? DefaultLabels();
        if (_labels.Length != breaks.Length - 1)
        {
            throw scope.Fault(
                call, [], $"has {breaks.Length - 1} intervals and {_labels.Length} labels", "Give each one label.");
        }
    }

    /// <summary>Breaks of equal width. The outer two are moved out by a thousandth of the range.</summary>
    public static double[] EqualBreaks(double[] values, int count)
    {
        double[] present = Array.FindAll(values, double.IsFinite);
        double lowest = present.DefaultIfEmpty().Min();
        double highest = present.DefaultIfEmpty().Max();
        double range = highest - lowest;
        double[] breaks = [.. Enumerable.Range(0, count + 1).Select(index => lowest + (index * (range / count)))];
        breaks[0] = lowest - (range / 1000);
        breaks[^1] = highest + (range / 1000);
        return breaks;
    }

    /// <summary>Each row's interval. Intervals without rows are no levels.</summary>
    public CategoricalColumn Classify(Syntax call, FormulaScope scope, double[] values)
    {
        int[] codes = Array.ConvertAll(values, IndexOf);
        bool IsOutside(int row) => codes[row] < 0 && !double.IsNaN(values[row]);
        int[] outside = [.. scope.Data.RowsWhere(IsOutside)];
        if (outside.Length > 0)
        {
            throw scope.Fault(
                call,
                outside,
                "has no interval for the value",
                $"Its breaks run from {Format(_breaks[0], 6)} to {Format(_breaks[^1], 6)}. Start them with -Inf and "
                + "end them with Inf, or add include.lowest = TRUE for a value on the outermost break.");
        }

        return new CategoricalColumn(call.Label, codes, _labels).Subset([.. Enumerable.Range(0, codes.Length)]);
    }

    private static string Format(double value, int digits) => double.IsFinite(value)
        ? (value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture)
        : NumericColumn.Format(value);

    private int IndexOf(double value)
    {
        int found = Array.BinarySearch(_breaks, value);
        int index = found < 0 ? ~found - 1 : _isClosedRight ? found - 1 : found;
        if (found >= 0 && _includesEnd)
        {
            return Math.Clamp(index, 0, _labels.Length - 1);
        }

        return index < _labels.Length ? index : -1;
    }

    // Three digits, or as many more as tell the breaks apart.
    private string[] DefaultLabels()
    {
        string[] Ends(int digits) => Array.ConvertAll(_breaks, value => Format(value, digits));
        string[] ends = Enumerable.Range(3, 15).Select(Ends).First(texts => texts.Distinct().Count() == texts.Length);

        int last = _breaks.Length - 2;
        string Label(int index)
        {
            bool hasLower = !_isClosedRight || (_includesEnd && index == 0);
            bool hasUpper = _isClosedRight || (_includesEnd && index == last);
            return $"{(hasLower ? '[' : '(')}{ends[index]},{ends[index + 1]}{(hasUpper ? ']' : ')')}";
        }

        return [.. Enumerable.Range(0, last + 1).Select(Label)];
    }
}
