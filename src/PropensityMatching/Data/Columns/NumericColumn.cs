using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>
/// Numbers, with NaN for missing. <paramref name="spelling"/> keeps the cells' own text where the number would not
/// give it back: Yes and No, or an id such as 007.
/// </summary>
internal sealed class NumericColumn(string name, double[] values, CategoricalColumn? spelling = null) : Column(name)
{
    // A sum of squares cannot cancel infinities, so it is NaN only if a value is.
    private readonly Lazy<double> _sumOfSquares = new(() => TensorPrimitives.SumOfSquares<double>(values));

    public double[] Values => values;

    public override int Length => values.Length;

    public override bool HasMissing => double.IsNaN(_sumOfSquares.Value);

    public bool HasInfinity => !double.IsFinite(_sumOfSquares.Value) && Array.Exists(values, double.IsInfinity);

    /// <summary>Whether the cells have text of their own that the numbers would not give back.</summary>
    public bool HasSpelling => spelling is not null;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Format(double value) =>
        double.IsInfinity(value) ? (value > 0 ? "Inf" : "-Inf") : value.ToString("R", CultureInfo.InvariantCulture);

    public override bool IsMissing(int row) => double.IsNaN(values[row]);

    public override string? Text(int row) => IsMissing(row) ? null : spelling?.Text(row) ?? Format(values[row]);

    public override Column Take(int[] rows) => new NumericColumn(Name, Gather(values, rows), spelling?.Subset(rows));

    public override CategoricalColumn AsCategories()
    {
        Dictionary<double, int> codeOf = [];
        List<int> firstRows = [];
        int[] codes = Arrays.Uninitialized<int>(values.Length);
        for (int row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]))
            {
                codes[row] = -1;
                continue;
            }

            ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(codeOf, values[row], out bool seen);
            if (!seen)
            {
                code = firstRows.Count;
                firstRows.Add(row);
            }

            codes[row] = code;
        }

        int[] order = [.. Enumerable.Range(0, firstRows.Count)];
        Array.Sort([.. firstRows.Select(row => values[row])], order);
        CategoricalColumn.Renumber(codes, order, order.Length);

        // Adding zero turns −0 into 0.
        string[] levels = [.. order.Select(code => firstRows[code])
            .Select(row => spelling?.Text(row) ?? Format(values[row] + 0.0))];
        return new CategoricalColumn(Name, codes, levels);
    }
}
