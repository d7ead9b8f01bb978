namespace PropensityMatching;

/// <summary>The named columns of a model that is not penalised, and the regressors made from them.</summary>
internal sealed class ModelDesign
{
    private readonly DesignColumn[] _added;
    private readonly Execution _execution;
    private readonly Lazy<Regressors> _regressors;
    private readonly Lazy<double[][]> _conditioned;

    public ModelDesign(DesignMatrix matrix, Execution execution)
        : this([], matrix, execution)
    {
    }

    private ModelDesign(DesignColumn[] added, DesignMatrix matrix, Execution execution)
    {
        _added = added;
        _execution = execution;
        Matrix = matrix;
        AllColumns = [.. added, .. matrix.AllColumns];
        Names = Array.ConvertAll(AllColumns, column => column.Name);

        // A failure is not kept, since it may be one fit's cancellation.
        _regressors = new(NewRegressors, LazyThreadSafetyMode.PublicationOnly);
        _conditioned = new(
            () => Conditioning.Of(Columns, matrix.RowCount, execution).Columns, LazyThreadSafetyMode.PublicationOnly);
    }

    public DesignColumn[] AllColumns { get; }

    public string[] Names { get; }

    /// <summary>The formula's own columns, without any that were put before them.</summary>
    public DesignMatrix Matrix { get; }

    /// <summary>The data columns that make a subgroup. That their terms are dropped is no finding.</summary>
    public string[] HeldConstant { get; init; } = [];

    /// <exception cref="StudyDataException">There are too many columns to fit without a penalty.</exception>
    public Regressors Regressors => _regressors.Value;

    /// <summary>The columns made dense, for a method that can take nothing else.</summary>
    public double[][] Columns => [.. _added.Select(column => column.Dense), .. Matrix.Columns];

    /// <summary>Dense columns with the same span, none of which is lost to rounding beside the others.</summary>
    public double[][] ConditionedColumns => _conditioned.Value;

    /// <summary>The design with one more column, which comes first and so is regressor 1.</summary>
    public ModelDesign With(string name, double[] column) => With([new DesignColumn(name, column)]);

    /// <summary>The design with more columns, which come first and so are the regressors from 1 on.</summary>
    public ModelDesign With(DesignColumn[] columns) =>
        new([.. columns, .. _added], Matrix, _execution) { HeldConstant = HeldConstant };

    /// <summary>The names of the regressors, numbered from 1, that meet a condition.</summary>
    public string[] NamesWhere(Func<int, bool> condition) => [.. Names.Where((_, column) => condition(column + 1))];

    public void WarnOfAliased(Func<int, bool> isAliased, string model, List<StudyWarning> warnings)
    {
        if (NamesWhere(regressor => isAliased(regressor) && !IsHeldConstant(AllColumns[regressor - 1]))
            is { Length: > 0 } aliased)
        {
            warnings.Add(
                WarningCode.ColumnsDropped,
                $"Dropped {Phrases.Names(aliased)} from the {model}: constant, or collinear with earlier columns.");
        }
    }

    private bool IsHeldConstant(DesignColumn column) =>
        column.Term >= 0
        && !_added.Contains(column)
        && Matrix.Fitted.Formula.Products[column.Term].Any(variable => variable.Columns.All(HeldConstant.Contains));

    private Regressors NewRegressors()
    {
        if (Matrix.AllColumns.Length > DesignLimits.MostColumns)
        {
            Formula formula = Matrix.Fitted.Formula;
            int widest = Matrix.AllColumns.GroupBy(column => column.Term).MaxBy(term => term.Count())!.Key;
            throw new StudyDataException(
                $"The term {Wording.Quote(formula.Terms[widest])} takes the model to {Matrix.AllColumns.Length} "
                + $"columns, and one without a penalty is limited to {DesignLimits.MostColumns} columns. Use "
                + "PropensityModel.Lasso or PrognosticModel.Lasso, remove any id column, or merge rare levels.");
        }

        return Array.Exists(AllColumns, column => column.IsSparse)
            ? new MixedColumns(AllColumns, Matrix.RowCount, _execution)
            : new StandardizedColumns(Columns, Matrix.RowCount, _execution);
    }
}
