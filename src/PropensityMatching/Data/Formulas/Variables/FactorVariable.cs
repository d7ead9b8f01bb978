namespace PropensityMatching;

/// <summary>factor(), cut(), or relevel() of either or of a column.</summary>
/// <param name="syntax">The whole call.</param>
/// <param name="values">Gives the column whose distinct values are the levels.</param>
/// <param name="reference">The text or position of the level to put first, if one is stated.</param>
internal sealed class FactorVariable(Syntax syntax, Func<FormulaScope, Column> values, Syntax? reference = null)
    : FormulaVariable(syntax)
{
    public override bool IsCategorical(StudyData data) => true;

    public override BoundVariable Bind(FormulaScope scope) =>
        new BoundFactor(this, scope, values(scope), scope.IsFit && LostReference(scope.Data) ? null : reference);

    /// <summary>Whether a filter took every row of the reference level. One that the whole lacks is a slip.</summary>
    public bool LostReference(StudyData data) =>
        reference is not null
        && data.LastFilter is not null
        && !HasReference(data)
        && HasReference(data.Unfiltered(Columns).Whole);

    public FactorVariable Relevelled(Syntax call, Syntax first) => new(call, values, first);

    private bool HasReference(StudyData data) =>
        BoundFactor.LevelOf(reference, LevelSet.Of(values(new FormulaScope(data)), out _)) >= 0;
}
