using System.Globalization;

namespace PropensityMatching;

/// <summary>
/// The distinct values of a column, in which those of another data set can be looked up: by their text, or else between
/// numeric columns by their number, so that Yes finds true and 007 finds 7.
/// </summary>
internal sealed class LevelSet
{
    private const int ShownInMessages = 10;

    private readonly double[]? _numbers;
    private readonly Lazy<Dictionary<string, int>> _byName;

    /// <param name="names">The levels, all different.</param>
    /// <param name="numbers">For a numeric column, the value of each, ascending.</param>
    public LevelSet(string[] names, double[]? numbers = null)
    {
        Names = names;
        _numbers = numbers;
        _byName = new(() =>
        {
            var byName = new Dictionary<string, int>(names.Length, StringComparer.Ordinal);
            for (int level = 0; level < names.Length; level++)
            {
                byName.TryAdd(names[level], level);
            }

            return byName;
        });
    }

    public string[] Names { get; }

    public double[]? Numbers => _numbers;

    public int Count => Names.Length;

    /// <summary>The levels of any column, and each row's index among them, with −1 for missing.</summary>
    public static LevelSet Of(Column column, out int[] codes)
    {
        CategoricalColumn categories = column.AsCategories();
        codes = categories.Codes;

        // Quoted codes go by their text alone, so that 250.0 is not 250.00.
        if (column is not NumericColumn { Kind: not NumberKind.Quoted } numeric)
        {
            return new LevelSet(categories.Levels);
        }

        double[] numbers = new double[categories.Levels.Length];
        for (int row = 0; row < codes.Length; row++)
        {
            if (codes[row] >= 0)
            {
                numbers[codes[row]] = numeric.Values[row];
            }
        }

        return new LevelSet(categories.Levels, numbers);
    }

    /// <summary>The index of the level that text in a formula names, or −1.</summary>
    public int Find(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return Find(text, isNumber ? number : null);
    }

    /// <summary>For each of the other's levels, its index here, or −1.</summary>
    public int[] Find(LevelSet other) => [.. other.Names.Select((name, level) => Find(name, other._numbers?[level]))];

    /// <summary>The levels at the given indexes, which ascend.</summary>
    public LevelSet Subset(int[] levels) => new(
        Array.ConvertAll(levels, level => Names[level]),
        _numbers is null ? null : Array.ConvertAll(levels, level => _numbers[level]));

    public override string ToString() => Wording.List(Names.Select(Wording.Quote), ShownInMessages);

    private int Find(string name, double? number)
    {
        if (_byName.Value.TryGetValue(name, out int level))
        {
            return level;
        }

        return _numbers is not null && number is double value ? Math.Max(-1, Array.BinarySearch(_numbers, value)) : -1;
    }
}
