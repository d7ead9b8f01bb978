namespace PropensityMatching;

/// <summary>What a formula's terms are products of: a column, or a function of columns.</summary>
internal abstract class FormulaVariable(Syntax syntax)
{
    public Syntax Syntax => syntax;

    /// <summary>Its name in the model.</summary>
    public string Label => syntax.Kind == SyntaxKind.Column ? syntax.Symbol : syntax.Label;

    /// <summary>What tells it from others. A column named "log(x)" keeps its back quotes here.</summary>
    public string Identity => syntax.Label;

    public string[] Columns { get; } = [.. ColumnUse.Read(syntax).Distinct()];

    public string[] ColumnsThatNeedValues { get; } = [.. ColumnUse.NeedingValues(syntax).Distinct()];

    /// <summary>Whether its values are levels, of which missing can be one.</summary>
    public abstract bool IsCategorical(StudyData data);

    public abstract BoundVariable Bind(FormulaScope scope);

    protected void RequireValues(FormulaScope scope)
    {
        if (ColumnsThatNeedValues.Select(scope.Data.GetColumn).FirstOrDefault(column => column.HasMissing) is { } gappy)
        {
            throw scope.Missing(gappy);
        }
    }
}
