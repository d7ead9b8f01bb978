namespace PropensityMatching;

/// <summary>A 0/1 column for each code that occurred in the fit. A row can have any number of them.</summary>
internal sealed class BoundCodes : BoundVariable
{
    private readonly string _label;
    private readonly string[] _codes;
    private readonly SparseColumn[] _indicators;

    public BoundCodes(FormulaVariable variable, FormulaScope scope, Column column)
    {
        CodesColumn block = column as CodesColumn ?? throw scope.Data.Fault(
            column.Name, [], "held codes when the model was fitted", "Add it to these rows with WithCodes.");
        LevelSet fitted = scope.Learn(variable.Syntax, () => block.Codes);
        _label = variable.Label;
        _codes = fitted.Names;
        _indicators = Array.ConvertAll(
            block.Codes.Find(fitted), code => code < 0 ? new SparseColumn([]) : block.Indicators[code]);
        EntriesInRow = _indicators.Sum(indicator => (double)indicator.Rows.Length) / Math.Max(1, block.Length);
        IsShared = true;
    }

    public override double EntriesInRow { get; }

    public override int Width(bool allLevels) => _codes.Length;

    public override DesignColumn[] Columns(bool allLevels, bool sparse) =>
        [.. _codes.Zip(_indicators, (code, indicator) => new DesignColumn(_label + code, indicator))];

    public override IEnumerable<DesignColumn> Covariates(DesignColumn[] modelColumns, int term) =>
        modelColumns.Zip(_codes, (column, code) => column with { Name = $"{_label}: {code}" });
}
