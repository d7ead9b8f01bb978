namespace PropensityMatching;

/// <summary>
/// One run of the chained equations (van Buuren 2007). Gaps start as random observed values; then each variable in
/// turn is drawn afresh given the present values of all the others. Every draw is a donor: a row whose value is copied.
/// </summary>
internal sealed class ImputationChain
{
    private readonly ChainVariable[] _variables;
    private readonly ImputationSettings _settings;

    // For each variable, its columns as they stand, and the donor of each of its missing rows.
    private readonly double[][][] _columns;
    private readonly int[][] _donors;

    public ImputationChain(ChainVariable[] variables, ImputationSettings settings)
    {
        _variables = variables;
        _settings = settings;
        _donors = Array.ConvertAll(variables, variable => new int[variable.MissingRows.Length]);
        _columns = Array.ConvertAll(variables, variable => variable.MissingRows.Length == 0
            ? variable.Columns
            : Array.ConvertAll(variable.Columns, column => column.ToArray()));
    }

    public int[] DonorsOf(int variable) => _donors[variable];

    public void Run(ref RandomStream random, CancellationToken cancellation)
    {
        int[] incomplete = [.. Enumerable.Range(0, _variables.Length).Where(index => _donors[index].Length > 0)];
        foreach (int index in incomplete)
        {
            int[] observed = _variables[index].ObservedRows;
            foreach (ref int donor in _donors[index].AsSpan())
            {
                donor = observed[random.NextIndex(observed.Length)];
            }

            CopyFromDonors(index);
        }

        // A constant is complete already. A lone variable's model never changes, so one pass is as good as many.
        int[] modelled = Array.FindAll(incomplete, index => _columns[index].Length > 0);
        IDonorModel[] models = Array.ConvertAll(modelled, ModelOf);
        int iterations = modelled.Length > 1 ? _settings.Iterations : 1;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            foreach ((int index, IDonorModel model) in modelled.Zip(models))
            {
                cancellation.ThrowIfCancellationRequested();
                model.Draw(_donors[index], ref random);
                CopyFromDonors(index);
            }
        }
    }

    private IDonorModel ModelOf(int index)
    {
        ChainVariable variable = _variables[index];
        int[] others = [.. Enumerable.Range(0, _variables.Length).Where(other => other != index)];
        var predictors = new ChainRegressors(
            [.. others.SelectMany(other => _columns[other])],
            [.. others.SelectMany(other => _columns[other].Select(_ => _variables[other].Label))],
            variable.IsObserved.Length);
        if (variable.ObservedRows.Length < predictors.ColumnCount + 2)
        {
            throw new EstimationException(
                $"Column {variable.Label} has {Phrases.Count(variable.ObservedRows.Length, "value", "values")}, "
                    + "too few "
                + $"for a model with {Phrases.Count(predictors.ColumnCount)} coefficients. Impute from fewer columns.");
        }

        return variable.RowOfLevel is null
            ? new PredictiveMeanMatching(variable, predictors, _settings.Donors)
            : new LevelModel(variable, predictors);
    }

    private void CopyFromDonors(int index)
    {
        int[] missing = _variables[index].MissingRows;
        int[] donors = _donors[index];
        foreach (double[] column in _columns[index])
        {
            for (int gap = 0; gap < missing.Length; gap++)
            {
                column[missing[gap]] = column[donors[gap]];
            }
        }
    }
}
