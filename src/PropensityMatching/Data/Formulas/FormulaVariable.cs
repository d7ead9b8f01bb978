namespace PropensityMatching;

/// <summary>What a formula's terms are products of: a column, factor() of one, or a computed value.</summary>
/// <param name="Label">The name of the variable in the model.</param>
/// <param name="Columns">The columns that it reads: one, unless it is computed.</param>
/// <param name="IsFactor">Whether it is wrapped in factor().</param>
/// <param name="Computation">How it is computed, or null for a column.</param>
internal sealed record FormulaVariable(
    string Label, string[] Columns, bool IsFactor = false, FormulaExpression? Computation = null)
{
    public bool IsCategorical(StudyData data) =>
        Computation is null && (data.GetColumn(Columns[0]) is CategoricalColumn || IsFactor);
}
