namespace PropensityMatching;

/// <summary>A model's columns, without the intercept. They may be the data's own arrays: never write to them.</summary>
internal sealed class DesignMatrix
{
    private readonly Lazy<DesignColumn[]> _covariates;
    private readonly Lazy<DesignColumn[]> _coordinates;
    private readonly Lazy<double[][]> _denseColumns;
    private readonly Lazy<(string Name, double[] Values)[]> _denseCovariates;

    public DesignMatrix(
        FittedDesign fitted,
        int rowCount,
        DesignColumn[] columns,
        Func<DesignColumn[]> covariates,
        Func<DesignColumn[]> everyLevel)
    {
        Fitted = fitted;
        RowCount = rowCount;
        AllColumns = columns;
        Names = Array.ConvertAll(columns, column => column.Name);
        _covariates = new(covariates);
        _coordinates = new(() =>
        {
            DesignColumn[] coded = everyLevel();
            return [.. coded.Zip(ToDense(coded, rowCount), (column, values) =>
                new DesignColumn(column.Name, values) { Term = column.Term })];
        });
        _denseColumns = new(() => ToDense(columns, rowCount));
        _denseCovariates = new(() =>
        {
            DesignColumn[] ofTerms = Array.FindAll(Covariates, column => column.Term >= 0);
            return [.. ofTerms.Select(column => column.Name).Zip(ToDense(ofTerms, rowCount))];
        });
    }

    /// <summary>What makes the same columns for other rows.</summary>
    public FittedDesign Fitted { get; }

    public int RowCount { get; }

    /// <summary>The columns in the formula's order. Codes and large factors are sparse.</summary>
    public DesignColumn[] AllColumns { get; }

    public string[] Names { get; }

    /// <summary>
    /// What a balance table shows: the columns, with every level of a main-effect factor, named like "size: &lt;=20".
    /// The input of a spline or polynomial comes before its columns, and belongs to no term.
    /// </summary>
    public DesignColumn[] Covariates => _covariates.Value;

    /// <summary>The columns made dense, for a method that can take nothing else.</summary>
    /// <exception cref="StudyDataException">They are too many, or do not fit in memory.</exception>
    public double[][] Columns => _denseColumns.Value;

    /// <summary>The <see cref="Covariates"/> that belong to terms, made dense.</summary>
    /// <exception cref="StudyDataException">They are too many, or do not fit in memory.</exception>
    public IReadOnlyList<(string Name, double[] Values)> BalanceColumns => _denseCovariates.Value;

    /// <summary>
    /// Dense columns in which to measure distance. Every level of a factor has one, in interactions too, so that none
    /// is nearer the others for being the reference.
    /// </summary>
    /// <exception cref="StudyDataException">They are too many, or do not fit in memory.</exception>
    public DesignColumn[] Coordinates => _coordinates.Value;

    /// <summary>For each column, whether it comes from one of the given terms.</summary>
    /// <exception cref="ArgumentException">One of them is not a term of the formula.</exception>
    public bool[] ColumnsOf(Formula terms)
    {
        HashSet<int> indexes = [.. Fitted.Formula.IndexesOf(terms)];
        return Array.ConvertAll(AllColumns, column => indexes.Contains(column.Term));
    }

    /// <summary>Each row's intercept + Σ coefficient × column, with coefficients in the columns' own units.</summary>
    public double[] Combine(ReadOnlySpan<double> coefficients, double intercept = 0)
    {
        double[] sums = Vectors.Filled(RowCount, intercept);
        for (int column = 0; column < AllColumns.Length; column++)
        {
            AllColumns[column].AddTo(sums, coefficients[column]);
        }

        return sums;
    }

    private static double[][] ToDense(DesignColumn[] columns, int rowCount)
    {
        DesignLimits.RequireRoomToDensify(columns, rowCount);
        return Array.ConvertAll(columns, column => column.ToDense(rowCount));
    }
}
