namespace PropensityMatching;

/// <summary>The named columns of a model, and the regressors made from them.</summary>
internal sealed class ModelDesign(string[] names, double[][] columns, DesignMatrix matrix, Execution execution)
{
    private StandardizedColumns? _regressors;

    public string[] Names => names;

    public double[][] Columns => columns;

    /// <summary>The formula's own columns, without any that <see cref="With"/> put before them.</summary>
    public DesignMatrix Matrix => matrix;

    public StandardizedColumns Regressors =>
        _regressors ??= new StandardizedColumns(columns, matrix.RowCount, execution);

    /// <summary>The design with one more column, which comes first and so is regressor 1.</summary>
    public ModelDesign With(string name, double[] column) =>
        new([name, .. names], [column, .. columns], matrix, execution);

    /// <summary>The names of the regressors, numbered from 1, that meet a condition.</summary>
    public string[] NamesWhere(Func<int, bool> condition) => [.. names.Where((_, column) => condition(column + 1))];

    public void WarnOfAliased(Func<int, bool> isAliased, string model, List<StudyWarning> warnings)
    {
        if (NamesWhere(isAliased) is { Length: > 0 } aliased)
        {
            warnings.Add(
                WarningCode.ColumnsDropped,
                $"Dropped {Phrases.Names(aliased)} from the {model}: constant, or collinear with earlier columns.");
        }
    }
}
