using System.Globalization;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Numbers, with NaN for missing. <paramref name="spelling"/> keeps the cells' own text where the number would not
/// give it back: Yes and No, an id such as 007, a date, or a value label.
/// </summary>
internal sealed class NumericColumn(
    string name, double[] values, CategoricalColumn? spelling = null, NumberKind kind = NumberKind.Plain)
    : Column(name)
{
    private const double LargestSize = 1e150;

    // A sum of squares cannot cancel infinities, so it is NaN only if a value is.
    private readonly Lazy<double> _sumOfSquares = new(() => Vectors.Dot(values, values));

    private readonly Lazy<double> _suspectNines = new(() => RunsOfNines.Find(values));
    public double[] Values => values;

    public NumberKind Kind => kind;

    /// <summary>The cells' own text, or null when the numbers give it back.</summary>
    public CategoricalColumn? Spelling => spelling;

    public bool HasSpelling => spelling is not null;

    /// <summary>Each cell's <see cref="PaddingZeros"/> in its file; null if none had any.</summary>
    public byte[]? Zeros { get; init; }

    public override int Length => values.Length;

    public override bool IsCategorical => kind == NumberKind.Labelled;

    public override bool HasMissing => double.IsNaN(_sumOfSquares.Value);

    public bool HasInfinity => !double.IsFinite(_sumOfSquares.Value) && Array.Exists(values, double.IsInfinity);

    /// <summary>The largest size of a value, if squares of that size overflow or vanish; otherwise NaN.</summary>
    public double ExtremeSize =>
        _sumOfSquares.Value is > 1e-280 and < 1e300 ? double.NaN
        : LargestMagnitude() is double size and (> LargestSize or (> 0 and < 1 / LargestSize)) ? size
        : double.NaN;

    /// <summary>A run of nines that may stand for missing, or NaN.</summary>
    public double SuspectNines => kind == NumberKind.Date ? double.NaN : _suspectNines.Value;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Format(double value) => value switch
    {
        double.PositiveInfinity => "Inf",
        double.NegativeInfinity => "-Inf",
        _ => value.ToString("R", CultureInfo.InvariantCulture),
    };

    public static string Format(double value, NumberKind kind) => kind switch
    {
        NumberKind.Date => Days.FormatDate(value),
        NumberKind.Duration => Days.FormatDuration(value),
        _ => Format(value),
    };

    /// <summary>
    /// Refuses a stated value that is the label of one code and also another code. R's factor of 0 and 1 is written
    /// so, as 1 and 2.
    /// </summary>
    public void RefuseIfAmbiguous(string stated)
    {
        if (!HasSpelling || !double.TryParse(stated, CultureInfo.InvariantCulture, out double number))
        {
            return;
        }

        int coded = Array.IndexOf(values, number);
        int level = Array.IndexOf(spelling!.Levels, stated.Trim());
        int labelled = level < 0 ? -1 : Array.IndexOf(spelling.Codes, level);
        if (coded >= 0 && labelled >= 0 && values[labelled] != number)
        {
            throw new StudyDataException(
                $"In column {Wording.Quote(Name)}, {stated} could be the label of code {Format(values[labelled])}, or "
                    + $"the code that is labelled {Wording.Quote(Text(coded)!)}. Keep the labels alone with "
                    + "data.WithColumn(name, data.Texts(name)), or the codes with data.Numbers(name).",
                Name);
        }
    }

    public override bool IsMissing(int row) => double.IsNaN(values[row]);

    public override string? Text(int row) => IsMissing(row) ? null : spelling?.Text(row) ?? Format(values[row], kind);

    public override Column Take(int[] rows) =>
        new NumericColumn(Name, Gather(values, rows), spelling?.Subset(rows), kind)
        {
            Zeros = Zeros is null ? null : Gather(Zeros, rows),
        };

    public override CategoricalColumn AsCodes() =>
        Zeros is null ? AsCategories() : PaddingZeros.Split(AsCategories(), Zeros);

    /// <summary>The levels are in numeric order, and each is spelled as in its first row.</summary>
    public override CategoricalColumn AsCategories()
    {
        List<int> firstRows = [];
        double[] keys = kind == NumberKind.Quoted
            ? Array.ConvertAll(spelling!.Codes, code => code < 0 ? double.NaN : code)
            : values;
        int[] codes = NumberLevels.Of(keys, firstRows);

        int[] order = [.. Enumerable.Range(0, firstRows.Count)];
        (double, int)[] ranks = [.. firstRows.Select(row => (values[row], spelling?.Codes[row] ?? 0))];
        Array.Sort(ranks, order);
        CategoricalColumn.Renumber(codes, order, order.Length);

        // Adding zero turns −0 into 0.
        string[] levels = [.. order.Select(code => firstRows[code])
            .Select(row => spelling?.Text(row) ?? Format(values[row] + 0.0, kind))];
        return new CategoricalColumn(Name, codes, levels);
    }

    [MethodImpl(Lanes.Hot)]
    private double LargestMagnitude()
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        return largest;
    }
}
