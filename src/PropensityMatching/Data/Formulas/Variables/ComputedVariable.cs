namespace PropensityMatching;

/// <summary>A number computed for each row, and optionally expanded in a spline or polynomial basis.</summary>
/// <param name="syntax">The whole call.</param>
/// <param name="input">The part of it that gives the number.</param>
/// <param name="expression">How to compute the number.</param>
/// <param name="fitBasis">Chooses the basis from the fit's numbers, which come sorted.</param>
internal sealed class ComputedVariable(
    Syntax syntax, Syntax input, FormulaExpression expression, Func<FormulaScope, double[], Basis>? fitBasis = null)
    : FormulaVariable(syntax)
{
    public override bool IsCategorical(StudyData data) => false;

    public override BoundVariable Bind(FormulaScope scope)
    {
        double[] values = expression.Evaluate(scope);
        RequireValues(scope);
        if (!Array.TrueForAll(values, double.IsFinite))
        {
            throw scope.Undefined(input, scope.Data.RowsWhere(row => !double.IsFinite(values[row])));
        }

        if (fitBasis is null)
        {
            return new BoundNumbers(Label, values, expression.IsLogical);
        }

        Basis basis = scope.Learn(Syntax, () => fitBasis(scope, FormulaExpression.Sort(values)));
        var named = new DesignColumn(input.Kind == SyntaxKind.Column ? input.Symbol : input.Label, values);
        return new BoundBasis(this, scope, named, basis);
    }

    /// <summary>The values, with NaN where one is missing or undefined.</summary>
    public double[] Evaluate(FormulaScope scope) => expression.Evaluate(scope);
}
