namespace PropensityMatching;

/// <summary>factor(), cut(), or relevel() of either or of a column.</summary>
/// <param name="syntax">The whole call.</param>
/// <param name="values">Gives the column whose distinct values are the levels.</param>
/// <param name="reference">The text or position of the level to put first, if one is stated.</param>
internal sealed class FactorVariable(Syntax syntax, Func<FormulaScope, Column> values, Syntax? reference = null)
    : FormulaVariable(syntax)
{
    public override bool IsCategorical(StudyData data) => true;

    public override BoundVariable Bind(FormulaScope scope) => new BoundFactor(this, scope, values(scope), reference);

    public FactorVariable Relevelled(Syntax call, Syntax first) => new(call, values, first);
}
