namespace PropensityMatching;

/// <summary>One named column. Its arrays are shared between data sets and must never be written to.</summary>
internal abstract class Column(string name)
{
    public string Name { get; } = name;

    public abstract int Length { get; }

    public abstract bool HasMissing { get; }

    /// <summary>Whether a model takes it as a factor: text, or codes that all have a value label.</summary>
    public virtual bool IsCategorical => false;

    public abstract bool IsMissing(int row);

    /// <summary>The cell as text, or null when it is missing.</summary>
    public abstract string? Text(int row);

    /// <summary>A copy of the given rows, in the given order.</summary>
    public abstract Column Take(int[] rows);

    /// <summary>The column as levels, each of which occurs at least once.</summary>
    public abstract CategoricalColumn AsCategories();

    /// <summary>The column as levels that go by their spelling, so that 250.1 is not 250.10.</summary>
    public virtual CategoricalColumn AsCodes() => AsCategories();

    protected static T[] Gather<T>(T[] source, int[] rows)
    {
        T[] taken = GC.AllocateUninitializedArray<T>(rows.Length);
        Vectors.Gather(source, rows, taken);
        return taken;
    }
}
