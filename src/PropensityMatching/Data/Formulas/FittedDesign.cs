namespace PropensityMatching;

/// <summary>A formula with the levels, centres and bases of one fit. It holds no rows, and is immutable.</summary>
internal sealed class FittedDesign(Formula formula, Dictionary<string, object> learned)
{
    public Formula Formula => formula;

    public IReadOnlyDictionary<string, object> Learned => learned;

    /// <summary>The columns of the fit, for other rows. A code that the fit did not see counts for nothing.</summary>
    /// <exception cref="StudyDataException">A column is absent or unfit, or has a level the fit lacked.</exception>
    public DesignMatrix Apply(StudyData rows) => new DesignBuilder(formula, new FormulaScope(rows, learned)).Build();
}
