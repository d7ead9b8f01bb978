using System.Numerics.Tensors;
using Coding = (string Name, System.Func<double[]> Values)[];

namespace PropensityMatching;

/// <summary>Turns terms into model columns, with R's treatment contrasts, names and order.</summary>
internal static class DesignBuilder
{
    public const int MostColumns = 2000;

    public static DesignMatrix Build(FormulaVariable[][] formula, StudyData data)
    {
        Dictionary<FormulaVariable, BoundVariable> bound = formula.SelectMany(term => term).Distinct()
            .ToDictionary(variable => variable, variable => new BoundVariable(variable, data));
        BoundVariable[][] terms = [.. formula.Select(term => Array.ConvertAll(term, variable => bound[variable]))];
        Coding[][] codings = Code(terms, data);

        (string Name, double[] Values)[][] blocks = [.. codings.Select(term => Multiply(term, data))];
        (string Name, double[] Values)[] columns = [.. blocks.SelectMany(block => block)];
        return new DesignMatrix(
            data.RowCount,
            [.. columns.Select(column => column.Name)],
            [.. columns.Select(column => column.Values)],
            () => [.. terms.Zip(blocks, WithEveryLevel).SelectMany(block => block)]);
    }

    public static void RequireFinite(StudyData data, string term, double[] values, string? column)
    {
        if (!Array.TrueForAll(values, double.IsFinite))
        {
            StudyDataException fault = data.Fault(
                null,
                data.RowsWhere(row => !double.IsFinite(values[row])),
                $"The term {Wording.Quote(term)} is infinite or undefined",
                "Change the term, as log(x + 1) does for zeros, or leave these rows out.");
            throw new StudyDataException(fault.Message, column, fault.Rows);
        }
    }

    // Settles each term's columns, and refuses too many before any is made.
    private static Coding[][] Code(BoundVariable[][] terms, StudyData data)
    {
        var codings = new Coding[terms.Length][];
        long availableBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        double columns = 0;
        double newColumns = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            codings[i] = [.. terms[i].Select(variable =>
                variable.Coding(allLevels: variable.ActsAsFactor && !HasMargin(terms, i, variable)))];
            double width = codings[i].Aggregate(1.0, (product, coding) => product * coding.Length);
            columns += width;
            newColumns += terms[i] is [{ IsPlainNumber: true }] ? 0 : width;
            bool fitsInMemory = newColumns * data.RowCount * sizeof(double) < availableBytes;
            if (columns > MostColumns || !fitsInMemory)
            {
                string term = Wording.Quote(string.Join(':', terms[i].Select(variable => variable.Label)));
                string limit = fitsInMemory ? $"the limit of {MostColumns} columns" : "the memory available";
                throw new StudyDataException(
                    $"The term {term} takes the model past {limit}. Remove any id column from the formula, "
                    + "merge rare levels, or use fewer interactions.");
            }
        }

        return codings;
    }

    // A factor drops its reference level only if the term without it is already spanned. R also counts x as spanned by
    // an earlier x:z with z numeric; that would let the order of terms change the fit, so it is not followed.
    private static bool HasMargin(BoundVariable[][] terms, int index, BoundVariable factor)
    {
        BoundVariable[] margin = [.. terms[index].Where(variable => variable != factor)];
        return margin.Length == 0 || terms.Take(index).Any(earlier => margin.All(earlier.Contains)
            && earlier.All(variable => variable.ActsAsFactor || margin.Contains(variable)));
    }

    // The first variable varies fastest.
    private static (string Name, double[] Values)[] Multiply(Coding[] term, StudyData data)
    {
        (string Name, double[] Values)[] columns = [.. term[0].Select(part => (part.Name, part.Values()))];
        foreach (Coding coding in term.Skip(1))
        {
            List<(string, double[])> products = [];
            foreach ((string name, Func<double[]> make) in coding)
            {
                double[] multiplier = make();
                foreach ((string earlier, double[] values) in columns)
                {
                    double[] product = Arrays.Uninitialized<double>(data.RowCount);
                    TensorPrimitives.Multiply<double>(values, multiplier, product);
                    RequireFinite(data, $"{earlier}:{name}", product, column: null);
                    products.Add(($"{earlier}:{name}", product));
                }
            }

            columns = [.. products];
        }

        return columns;
    }

    private static IEnumerable<(string, double[])> WithEveryLevel(
        BoundVariable[] term, (string Name, double[] Values)[] block)
    {
        if (term is not [{ Levels: { } levels } factor])
        {
            return block;
        }

        int omitted = levels.Length - block.Length;
        return levels.Select((level, code) =>
            ($"{factor.Label}: {level}", code < omitted ? factor.Indicator(code) : block[code - omitted].Values));
    }
}
