namespace PropensityMatching;

/// <summary>A response that has been learned: a model for each fold, and the columns from which they predict.</summary>
internal sealed record CrossFit(LearningTask Task, LearnedModels Learned)
{
    /// <summary>The task's columns, or those of the same rows under another treatment.</summary>
    public DesignColumn[] Columns { get; init; } = Task.Columns;

    /// <summary>For each column that is used, its share of what the models explain.</summary>
    public IEnumerable<(string Name, double Share)> Importance
    {
        get
        {
            (int Column, double Size)[] sizes = [.. Learned.Models.SelectMany(model => model.Sizes)];
            double total = sizes.Sum(each => each.Size);
            return sizes.Select(each => (Columns[each.Column].Name, each.Size / total));
        }
    }

    /// <summary>Each row's linear predictor, from the model that did not see it if there is one.</summary>
    public double[] Predict()
    {
        Predictor[] predictors = Array.ConvertAll(Columns, Predictor.Of);
        return Task.IsCrossFitted
            ? Task.Folds.PredictHeldOut(Learned.Models, predictors, Task.Execution)
            : Learned.Models[0].Predict(predictors, AllRows());
    }

    /// <summary>Each row's expected response from all the folds' models: one function of its columns.</summary>
    public double[] PredictMeanOfFolds()
    {
        Predictor[] predictors = Array.ConvertAll(Columns, Predictor.Of);
        int[] rows = AllRows();
        double[] mean = new double[rows.Length];
        foreach (LearnedModel model in Learned.Models)
        {
            Vectors.AddMultiple(mean, 1.0 / Learned.Models.Length, model.Predict(predictors, rows), mean);
        }

        return Array.ConvertAll(mean, Task.Loss.MeanAt);
    }

    /// <summary>
    /// Each row's held-out prediction, less the part of its fold's model that lies in some main effects.
    /// </summary>
    /// <param name="mainEffects">The main effects.</param>
    /// <param name="scale">Takes a linear predictor to the scale that is wanted.</param>
    /// <param name="removed">For each fold, the part that was taken off.</param>
    public double[] PredictBeyond(MainEffects mainEffects, Converter<double, double> scale, out LassoSolution[] removed)
    {
        Predictor[] predictors = Array.ConvertAll(Columns, Predictor.Of);
        int[] rows = AllRows();
        double[] heldOut = new double[rows.Length];
        removed = new LassoSolution[Task.Folds.Count];
        for (int fold = 0; fold < removed.Length; fold++)
        {
            Task.Execution.Cancellation.ThrowIfCancellationRequested();
            double[] predictions = Array.ConvertAll(Learned.Models[fold].Predict(predictors, rows), scale);
            removed[fold] = mainEffects.Remove(predictions);
            foreach (int row in rows.Where(row => Task.Folds.OfRow[row] == fold))
            {
                heldOut[row] = predictions[row];
            }
        }

        return heldOut;
    }

    /// <summary>
    /// The same with its main effects fitted again to all rows, beside what each fold's model found beyond them.
    /// </summary>
    public CrossFit Refitted(MainEffects mainEffects)
    {
        double[] offsets = PredictBeyond(mainEffects, predictor => predictor, out LassoSolution[] removed);
        LassoSolution slopes = Shrinkage.FitUnshrunk(
            Array.ConvertAll(mainEffects.Design.AllColumns, Predictor.Of),
            new LassoFit(Task.Loss, Task.Weights, new GramDescent(), Task.Execution.Cancellation, offsets));
        slopes = slopes with
        {
            Terms = Array.ConvertAll(slopes.Terms, term => (mainEffects.Positions[term.Id], term.Coefficient)),
        };
        LearnedModel[] models = [.. Learned.Models.Zip(removed, (model, own) => model.Plus(slopes.Plus(own, -1)))];
        return this with { Learned = Learned with { Models = models } };
    }

    private int[] AllRows() => [.. Enumerable.Range(0, Task.Weights.Length)];
}
