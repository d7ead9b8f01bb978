namespace PropensityMatching;

/// <summary>A column by itself. Its type at the fit makes it a number, a factor or a block of codes.</summary>
internal sealed class ColumnVariable(Syntax syntax) : FormulaVariable(syntax)
{
    private const int LevelsAlwaysAllowed = 20;

    internal enum Role
    {
        Number,
        Factor,
        Codes,
    }

    public override bool IsCategorical(StudyData data) => data.GetColumn(Label).IsCategorical;

    public override BoundVariable Bind(FormulaScope scope)
    {
        Column column = scope.Data.GetColumn(Label);
        switch (scope.Learn(Syntax, () => RoleOf(column, scope.Data)))
        {
            case Role.Factor:
                return new BoundFactor(this, scope, column, reference: null);
            case Role.Codes:
                return new BoundCodes(this, scope, column);
            default:
                double[] values = scope.NumbersOf(Syntax, "covariate");
                RequireValues(scope);
                return new BoundNumbers(Label, values) { IsShared = true };
        }
    }

    private Role RoleOf(Column column, StudyData data)
    {
        if (column is not CategoricalColumn text)
        {
            return column is CodesColumn ? Role.Codes : column.IsCategorical ? Role.Factor : Role.Number;
        }

        string asFactor = $"If the values are categories, write factor({Identity}).";
        if (text.Doubt is { } doubt)
        {
            throw data.Fault(text, doubt, asFactor);
        }

        int levels = text.Levels.Length;
        return levels > Math.Max(LevelsAlwaysAllowed, text.Length / 2)
            ? throw data.Fault(
                text.Name, [], $"has {levels} levels in {text.Length} rows", $"{BoundFactor.NoIds} {asFactor}")
            : Role.Factor;
    }
}
