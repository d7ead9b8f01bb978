namespace PropensityMatching;

/// <summary>The columns of a spline or polynomial basis at each row's number.</summary>
internal sealed class BoundBasis(FormulaVariable variable, FormulaScope scope, DesignColumn input, Basis basis)
    : BoundVariable
{
    private DesignColumn[]? _columns;

    public override double EntriesInRow => basis.Count;

    public override int Width(bool allLevels) => basis.Count;

    public override DesignColumn[] Columns(bool allLevels, bool sparse) => _columns ??= Expand();

    public override IEnumerable<DesignColumn> Covariates(DesignColumn[] modelColumns, int term) =>
        [input, .. modelColumns];

    private DesignColumn[] Expand()
    {
        double[] numbers = input.Dense;
        double[][] columns = Vectors.Zeros(basis.Count, numbers.Length);
        Span<double> atRow = stackalloc double[basis.Count];
        for (int row = 0; row < numbers.Length; row++)
        {
            basis.Evaluate(numbers[row], atRow);
            for (int function = 0; function < columns.Length; function++)
            {
                columns[function][row] = atRow[function];
            }
        }

        if (Array.Find(columns, column => !Array.TrueForAll(column, double.IsFinite)) is double[] overflowing)
        {
            throw scope.Undefined(variable.Syntax, scope.Data.RowsWhere(row => !double.IsFinite(overflowing[row])));
        }

        return [.. columns.Select((column, function) => new DesignColumn(NameOf(function), column))];
    }

    private string NameOf(int function) =>
        basis.Count == 1 ? variable.Label : variable.Label + basis.Suffix(function, input.Name);
}
