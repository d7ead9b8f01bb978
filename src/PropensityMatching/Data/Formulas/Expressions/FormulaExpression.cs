namespace PropensityMatching;

/// <summary>Arithmetic on columns, with NaN for a value that is missing or undefined.</summary>
/// <param name="Bind">Gives the function from a row of the scope's data to the value.</param>
/// <param name="IsLogical">Whether the value is true or false, as 1 or 0.</param>
internal sealed record FormulaExpression(Func<FormulaScope, Func<int, double>> Bind, bool IsLogical = false)
{
    public static FormulaExpression Constant(double value) => new(_ => _ => value);

    public static FormulaExpression Of(Func<FormulaScope, double[]> column) => new(scope =>
    {
        double[] values = column(scope);
        return row => values[row];
    });

    public FormulaExpression Apply(Func<double, double> function) => new(scope =>
    {
        Func<int, double> argument = Bind(scope);
        return row => function(argument(row));
    });

    public FormulaExpression Combine(FormulaExpression other, Func<double, double, double> operation) => new(scope =>
    {
        Func<int, double> left = Bind(scope);
        Func<int, double> right = other.Bind(scope);
        return row => operation(left(row), right(row));
    });

    public FormulaExpression AsLogical() => this with { IsLogical = true };

    /// <summary>The value in every row.</summary>
    public double[] Evaluate(FormulaScope scope)
    {
        Func<int, double> valueAt = Bind(scope);
        double[] values = Arrays.Uninitialized<double>(scope.Data.RowCount);
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = valueAt(row);
        }

        return values;
    }

    /// <summary>The values that are not missing, ascending, so that no summary depends on the order of rows.</summary>
    public double[] Sorted(FormulaScope scope) => Sort(Evaluate(scope));

    public static double[] Sort(double[] values)
    {
        double[] present = Array.FindAll(values, value => !double.IsNaN(value));
        Array.Sort(present);
        return present;
    }
}
