namespace PropensityMatching;

/// <summary>
/// The columns of a learned model that are fitted again without shrinkage. Two lassos shrink the same modest
/// confounders, so their errors point the same way, and the product of those is the bias of a doubly robust estimate.
/// </summary>
internal sealed class MainEffects
{
    private readonly Cohort _cohort;
    private readonly RowPass _pass;
    private readonly Cholesky _gram;

    /// <summary>All the columns if there is room, and otherwise those that any of the models leans on most.</summary>
    /// <param name="cohort">The rows.</param>
    /// <param name="columns">The model's columns.</param>
    /// <param name="importance">For the name of each column that some model uses, how much it is used.</param>
    /// <param name="room">How many columns the rows allow.</param>
    public MainEffects(Cohort cohort, DesignColumn[] columns, ILookup<string, double> importance, int room)
    {
        AreAll = columns.Length <= room;
        Positions =
        [
            .. Enumerable.Range(0, columns.Length)
                .Where(position => AreAll || importance.Contains(columns[position].Name))
                .OrderByDescending(position => (float)importance[columns[position].Name].Sum())
                .Take(room)
                .Order(),
        ];
        Design = cohort.DesignOf(Formula.Parse("1")).With(Array.ConvertAll(Positions, position => columns[position]));
        LeftOut = [.. columns.Where((_, position) => Array.BinarySearch(Positions, position) < 0)];
        _cohort = cohort;
        _pass = new RowPass(Design.Regressors, cohort.Execution);
        _gram = new Cholesky(Design.Regressors.ColumnCount);
        _pass.SumMoments(cohort.Weights, cohort.Weights);
        _gram.Factor(_pass.Curvature);
    }

    public bool AreAll { get; }

    /// <summary>Where they stand among the model's columns.</summary>
    public int[] Positions { get; }

    public ModelDesign Design { get; }

    public DesignColumn[] LeftOut { get; }

    /// <summary>
    /// The sum of the standardized columns that are left out, each times its imbalance. However faint each is as a
    /// confounder, their bias lies along this one direction, and no outcome was read to find it.
    /// </summary>
    public double[] ImbalanceOfLeftOut(double[] treatmentResiduals)
    {
        double[] shares = Arrays.Uninitialized<double>(_cohort.Count);
        Vectors.Rescale(_cohort.Weights, 0, 1 / Vectors.Sum(_cohort.Weights), shares);
        double total = Vectors.Sum(treatmentResiduals);
        double[] index = new double[_cohort.Count];
        foreach (Predictor column in LeftOut.Select(Predictor.Of))
        {
            double deviation = column.Deviation(shares);
            double imbalance = column.Dot(treatmentResiduals) - (column.Dot(shares) * total);
            column.AddTo(index, deviation > 0 ? imbalance / (deviation * deviation) : 0);
        }

        return index;
    }

    /// <summary>
    /// Takes from some values, in place, their least-squares fit on these columns, and returns that fit. What is left
    /// of a model's predictions is what it found beyond them.
    /// </summary>
    public LassoSolution Remove(double[] values)
    {
        double[] buffer = Arrays.Uninitialized<double>(values.Length);
        Vectors.Multiply(values, _cohort.Weights, buffer);
        _pass.SumMoments(buffer, null);
        double[] coefficients = [.. _pass.Gradient];
        _gram.Solve(coefficients);
        _pass.Predict(coefficients, buffer);
        Vectors.AddMultiple(values, -1, buffer, values);

        double[] inOwnUnits = Design.Regressors.InOriginalUnits(coefficients);
        return new LassoSolution(inOwnUnits[0], [.. Positions.Zip(inOwnUnits.Skip(1))]);
    }

    /// <summary>The equations of a regression on these columns, at its linear predictors.</summary>
    public EstimatingEquations EquationsAt(double[] predictors, LassoLoss loss, double[] weights)
    {
        double[] residuals = Arrays.Uninitialized<double>(predictors.Length);
        double[] curvatures = Arrays.Uninitialized<double>(predictors.Length);
        loss.Differentiate(predictors, weights, residuals, curvatures);
        var pass = new RowPass(Design.Regressors, _cohort.Execution);
        pass.SumMoments(curvatures, curvatures);
        var information = new Cholesky(Design.Regressors.ColumnCount);
        information.Factor(pass.Curvature);
        return new EstimatingEquations(Design.Regressors, residuals, () => curvatures, information, _cohort.Execution);
    }
}
