using System.Numerics.Tensors;

namespace PropensityMatching;

/// <summary>One column of a model, dense or sparse. Its arrays may be the data's own: never write to them.</summary>
internal sealed record DesignColumn
{
    private readonly double[]? _dense;

    public DesignColumn(string name, double[] values)
    {
        Name = name;
        _dense = values;
    }

    public DesignColumn(string name, SparseColumn values)
    {
        Name = name;
        Sparse = values;
    }

    public string Name { get; init; }

    /// <summary>The index of the formula's term that it comes from, or −1 for none.</summary>
    public int Term { get; init; } = -1;

    public bool IsSparse => _dense is null;

    /// <summary>The values of a dense column.</summary>
    public double[] Dense => _dense ?? throw new InvalidOperationException($"The column {Name} is sparse.");

    /// <summary>The entries of a sparse column.</summary>
    public SparseColumn Sparse { get; }

    /// <summary>A value for every row, in a new array if the column is sparse.</summary>
    public double[] ToDense(int rowCount)
    {
        if (_dense is not null)
        {
            return _dense;
        }

        double[] values = Arrays.Zeroed<double>(rowCount);
        AddTo(values, 1);
        return values;
    }

    /// <summary>sums += factor × the column.</summary>
    public void AddTo(double[] sums, double factor)
    {
        if (_dense is not null)
        {
            Vectors.AddMultiple(sums, factor, _dense, sums);
            return;
        }

        for (int entry = 0; entry < Sparse.Rows.Length; entry++)
        {
            sums[Sparse.Rows[entry]] += factor * (Sparse.Values?[entry] ?? 1);
        }
    }

    /// <summary>The interaction of two columns, which is sparse if either is.</summary>
    public DesignColumn Times(DesignColumn other)
    {
        string name = $"{Name}:{other.Name}";
        if (!IsSparse && !other.IsSparse)
        {
            double[] product = Arrays.Uninitialized<double>(Dense.Length);
            TensorPrimitives.Multiply<double>(Dense, other.Dense, product);
            return new DesignColumn(name, product);
        }

        bool isShorter = IsSparse && (!other.IsSparse || Sparse.Rows.Length <= other.Sparse.Rows.Length);
        return new DesignColumn(name, isShorter ? other.Multiply(Sparse) : Multiply(other.Sparse));
    }

    /// <summary>The stored values with their rows. The rows that a sparse column leaves out are zero.</summary>
    public IEnumerable<(int Row, double Value)> Entries() =>
        _dense?.Select((value, row) => (row, value))
        ?? Sparse.Rows.Select((row, entry) => (row, Sparse.Values?[entry] ?? 1));

    public IEnumerable<int> RowsNotFinite() => Array.TrueForAll(_dense ?? Sparse.Values ?? [], double.IsFinite)
        ? []
        : Entries().Where(entry => !double.IsFinite(entry.Value)).Select(entry => entry.Row);

    private SparseColumn Multiply(SparseColumn other)
    {
        List<int> rows = [];
        List<double> products = [];
        for (int entry = 0; entry < other.Rows.Length; entry++)
        {
            double product = ValueAt(other.Rows[entry]) * (other.Values?[entry] ?? 1);
            if (product != 0)
            {
                rows.Add(other.Rows[entry]);
                products.Add(product);
            }
        }

        return new SparseColumn([.. rows], products.TrueForAll(product => product == 1) ? null : [.. products]);
    }

    private double ValueAt(int row)
    {
        if (_dense is not null)
        {
            return _dense[row];
        }

        int entry = Array.BinarySearch(Sparse.Rows, row);
        return entry < 0 ? 0 : Sparse.Values?[entry] ?? 1;
    }
}
