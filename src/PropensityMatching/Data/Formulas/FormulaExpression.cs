namespace PropensityMatching;

/// <summary>Arithmetic on columns.</summary>
/// <param name="Label">The text in R's spacing, which names the model column.</param>
/// <param name="Columns">The columns that it reads.</param>
/// <param name="Bind">Gives the function from a row of the data to the value.</param>
/// <param name="IsLogical">Whether the value is that of a comparison.</param>
internal sealed record FormulaExpression(
    string Label, string[] Columns, Func<StudyData, Func<int, double>> Bind, bool IsLogical = false)
{
    public static FormulaExpression Constant(double value) => new(NumericColumn.Format(value), [], _ => _ => value);

    public static FormulaExpression OfColumn(string name) => new(name, [name], data =>
    {
        double[] values = data.GetNumbers(name, "input to arithmetic in a formula");
        return row => values[row];
    });

    public FormulaExpression Apply(string label, Func<double, double> function) => new(label, Columns, data =>
    {
        Func<int, double> argument = Bind(data);
        return row => function(argument(row));
    });

    public FormulaExpression Combine(string symbol, FormulaExpression other, Func<double, double, double> operation) =>
        new(Label + symbol + other.Label, [.. Columns.Union(other.Columns)], data =>
        {
            Func<int, double> left = Bind(data);
            Func<int, double> right = other.Bind(data);
            return row => operation(left(row), right(row));
        });
}
