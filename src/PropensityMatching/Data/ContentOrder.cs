namespace PropensityMatching;

/// <summary>
/// Ranks the rows by their contents alone, so that a seeded choice among them does not depend on their order in the
/// file. Only rows that are alike in every column keep that order, and it cannot matter which of those is chosen.
/// </summary>
/// <remarks>
/// The rows are sorted by one column after another. A sort by outcome must not show in the ranks, or one seed would
/// favour the same outcomes in every study. So whenever a column parts some rows, their ranks are shuffled, by draws
/// that the column itself seeds. The ranks stay as they are if a column changes its unit or the names of its levels,
/// and a column added at the end ranks only rows that were alike.
/// </remarks>
internal sealed class ContentOrder
{
    // Numbers with so few values may be codes, whose order means nothing.
    private const int MostCodes = 64;

    // The rows as sorted so far, the rank at each position, and each row's first position among those still alike.
    private readonly int[] _sorted;
    private readonly int[] _ranks;
    private readonly int[] _groupOfRow;
    private List<Range> _alike;

    private ContentOrder(int rowCount)
    {
        _sorted = [.. Enumerable.Range(0, rowCount)];
        _ranks = [.. _sorted];
        _groupOfRow = new int[rowCount];
        _alike = [0..rowCount];
    }

    /// <summary>Each row's rank, from 0. Where the first column numbers the rows, the ranks follow it.</summary>
    public static int[] Ranks(IEnumerable<Column> columns)
    {
        Column first = columns.First();
        var order = new ContentOrder(first.Length);
        int[]? rows = ByIdentifier(first);
        if (rows is null)
        {
            order.SortBy(columns);
            rows = order._sorted;
        }

        int[] ranks = new int[rows.Length];
        for (int position = 0; position < rows.Length; position++)
        {
            ranks[rows[position]] = order._ranks[position];
        }

        return ranks;
    }

    /// <summary>The values of a column that has too many to be codes, made finite; null for any other.</summary>
    public static double[]? Measurements(Column column) =>
        column is NumericColumn { IsCategorical: false } numbers && numbers.Values.Distinct().Skip(MostCodes).Any()
            ? Sortable(numbers.Values)
            : null;

    /// <summary>The rows in the order of a column of distinct whole numbers; null for any other column.</summary>
    private static int[]? ByIdentifier(Column column)
    {
        if (column is not NumericColumn { Values: var values } || !Array.TrueForAll(values, double.IsInteger))
        {
            return null;
        }

        int[] rows = Sorting.Order(values);
        bool repeats = Enumerable.Range(1, rows.Length - 1).Any(next => values[rows[next]] == values[rows[next - 1]]);
        return repeats ? null : rows;
    }

    /// <summary>A hash of a column's histogram, which depends on neither its order nor its unit.</summary>
    public static long Fingerprint(double[] keys)
    {
        double lowest = keys.Min();
        double binsPerUnit = 1024 / Math.Max(keys.Max() - lowest, 1e-300);
        ulong sum = 0;
        foreach (double key in keys)
        {
            // The odd offset keeps round numbers off the borders of the bins, where rounding would move them.
            sum += RandomStream.Mix((ulong)(((key - lowest) * binsPerUnit) + Math.PI));
        }

        return (long)sum;
    }

    /// <summary>The values, with a finite one in place of each that is missing or infinite.</summary>
    private static double[] Sortable(double[] values)
    {
        double[] finite = Array.FindAll(values, double.IsFinite);
        double lowest = Math.Clamp(finite.Min(), -1e300, 1e300);
        double highest = Math.Clamp(finite.Max(), -1e300, 1e300);
        double range = highest - lowest;
        return Array.ConvertAll(values, value =>
            double.IsNaN(value) ? lowest - (2 * range) : Math.Clamp(value, lowest - range, highest + range));
    }

    private void SortBy(IEnumerable<Column> columns)
    {
        List<int[]> factors = [];
        foreach (Column column in columns.TakeWhile(_ => _alike.Count > 0))
        {
            if (Measurements(column) is double[] values)
            {
                Part(values);
            }
            else if (column is NumericColumn or CategoricalColumn)
            {
                factors.Add(column.AsCategories().Codes);
                Part(Signatures(factors[^1]));
            }
        }

        // Later columns may tell apart levels that looked the same. Only for the rest is the order of names used.
        PartBySignatures(factors);
        foreach (int[] codes in factors.TakeWhile(_ => _alike.Count > 0))
        {
            if (Part(Array.ConvertAll(codes, code => (double)code)))
            {
                PartBySignatures(factors);
            }
        }
    }

    private void PartBySignatures(List<int[]> factors)
    {
        bool parted = true;
        while (parted && _alike.Count > 0)
        {
            parted = false;
            foreach (int[] codes in factors)
            {
                parted |= Part(Signatures(codes));
            }
        }
    }

    /// <summary>Stands in for each row's level by a hash of the groups in which that level's rows lie.</summary>
    private double[] Signatures(int[] codes)
    {
        // A missing value has the code −1.
        ulong[] sums = new ulong[codes.Max() + 2];
        for (int row = 0; row < codes.Length; row++)
        {
            sums[codes[row] + 1] += RandomStream.Mix((ulong)_groupOfRow[row] + 1);
        }

        return Array.ConvertAll(codes, code => (double)(sums[code + 1] >> 11));
    }

    /// <summary>Sorts each group of rows that are still alike by the keys, and tells whether any was parted.</summary>
    private bool Part(double[] keys)
    {
        long fingerprint = Fingerprint(keys);
        double[] sortedKeys = new double[keys.Length];
        List<Range> groups = _alike;
        _alike = [];
        bool parted = false;
        foreach (Range group in groups)
        {
            Sorting.Sort(keys, _sorted.AsSpan(group), sortedKeys.AsSpan(group));
            if (sortedKeys[group.Start] != sortedKeys[group.End.Value - 1])
            {
                new RandomStream(seed: 0, fingerprint + group.Start.Value).Shuffle(_ranks.AsSpan(group));
                parted = true;
            }

            Regroup(group, sortedKeys);
        }

        return parted;
    }

    private void Regroup(Range group, double[] sortedKeys)
    {
        int start = group.Start.Value;
        for (int position = start; position < group.End.Value; position++)
        {
            _groupOfRow[_sorted[position]] = start;
            int next = position + 1;
            if (next == group.End.Value || sortedKeys[next] != sortedKeys[start])
            {
                if (next - start > 1)
                {
                    _alike.Add(start..next);
                }

                start = next;
            }
        }
    }
}
