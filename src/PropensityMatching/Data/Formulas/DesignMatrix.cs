namespace PropensityMatching;

/// <summary>A model's columns, without the intercept. They may be the data's own arrays: never write to them.</summary>
internal sealed class DesignMatrix(
    int rowCount, string[] names, double[][] columns, Func<IReadOnlyList<(string Name, double[] Values)>> balance)
{
    private readonly Lazy<IReadOnlyList<(string Name, double[] Values)>> _balanceColumns = new(balance);

    public int RowCount => rowCount;

    public string[] Names => names;

    public double[][] Columns => columns;

    /// <summary>The columns with every level of each main-effect factor, named like "size: &lt;=20".</summary>
    public IReadOnlyList<(string Name, double[] Values)> BalanceColumns => _balanceColumns.Value;
}
