namespace PropensityMatching;

internal enum LearningRole
{
    Propensity,
    OutcomeInArm,

    /// <summary>The outcome of both arms at once.</summary>
    PooledOutcome,
}

/// <summary>One response to be learned from the rows of a cohort.</summary>
internal sealed record LearningTask
{
    public required DesignMatrix Matrix { get; init; }

    /// <summary>The method's columns of the matrix, then any that the study adds.</summary>
    public required DesignColumn[] Columns { get; init; }

    public required LassoLoss Loss { get; init; }

    /// <summary>Zero for a row that is not to be learned from.</summary>
    public required double[] Weights { get; init; }

    public required Folds Folds { get; init; }

    /// <summary>Each row's place in an order that depends only on the rows' contents.</summary>
    public required int[] Ranks { get; init; }

    /// <summary>Whether a model is wanted for each fold, rather than one for all rows.</summary>
    public required bool IsCrossFitted { get; init; }

    public LearningRole Role { get; init; }

    /// <summary>Whether the last column is the treatment.</summary>
    public bool EndsWithTreatment => Role == LearningRole.PooledOutcome;

    public required int Seed { get; init; }

    public required Execution Execution { get; init; }

    /// <summary>Told what share of the work is done.</summary>
    public required Action<double> Report { get; init; }

    /// <summary>
    /// The same task with its rows in the order of their ranks, for a method that rounding could sway.
    /// </summary>
    public LearningTask InFixedOrder() =>
        this with
        {
            Columns = Array.ConvertAll(Columns, MovedColumn),
            Loss = Loss.Reordered(Moved),
            Weights = Moved(Weights),
            Folds = Folds with { OfRow = Moved(Folds.OfRow) },
            Ranks = [.. Enumerable.Range(0, Ranks.Length)],
        };

    private T[] Moved<T>(T[] values)
    {
        var moved = new T[values.Length];
        for (int row = 0; row < values.Length; row++)
        {
            moved[Ranks[row]] = values[row];
        }

        return moved;
    }

    private DesignColumn MovedColumn(DesignColumn column)
    {
        if (!column.IsSparse)
        {
            return new DesignColumn(column.Name, Moved(column.Dense));
        }

        int[] rows = Array.ConvertAll(column.Sparse.Rows, row => Ranks[row]);
        double[]? values = (double[]?)column.Sparse.Values?.Clone();
        Array.Sort(rows, values);
        return new DesignColumn(column.Name, new SparseColumn(rows, values));
    }
}
