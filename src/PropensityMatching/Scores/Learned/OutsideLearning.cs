namespace PropensityMatching;

/// <summary>A caller's <see cref="ILearner"/>, trained once for each fold.</summary>
internal sealed record OutsideLearning(ILearner Learner, Formula Formula) : Learning(Formula, FoldCount: 5)
{
    public override string Kind => nameof(PropensityModel.Learned);

    public override bool IsPenalized => false;

    public override Options<T> Declare<T>(Options<T> options, Func<T, Func<Learning, Learning>, T> with) =>
        base.Declare(options, with).Holds(Learner, $"the learner {Wording.Quote($"{Learner}")}");

    public override LearnedModels Learn(LearningTask task)
    {
        DesignLimits.RequireRoomToDensify(task.Columns, task.Weights.Length);
        LearningTask ordered = task.InFixedOrder();
        var models = new LearnedModel[task.Folds.Count];
        int trained = 0;
        task.Execution.For(models.Length, (fold, _) =>
        {
            Func<double[][], double[]> predict = Learner.Train(TrainingFor(ordered, fold), task.Execution.Cancellation)
                ?? throw new EstimationException($"The learner {Learner} returned no model.");
            models[fold] = new OutsideModel($"{Learner}", predict, task.Loss.IsBinary);
            task.Report((double)Interlocked.Increment(ref trained) / models.Length);
        });
        return new LearnedModels(models);
    }

    public override string Describe(string response) =>
        $"{Learner}{response} on {Formula.Text}, in {FoldCount} folds";

    private static TrainingSet TrainingFor(LearningTask task, int fold)
    {
        double[] weights = task.Folds.Outside(fold, task.Weights);
        int[] rows = [.. Enumerable.Range(0, weights.Length).Where(row => weights[row] > 0)];
        double meanWeight = Vectors.Sum(weights) / rows.Length;
        return new TrainingSet
        {
            ColumnNames = Array.ConvertAll(task.Columns, column => column.Name),
            Rows = ByRow(Array.ConvertAll(task.Columns, Predictor.Of), rows),
            Response = Array.ConvertAll(rows, row => task.Loss.Response[row]),
            Weights = Array.ConvertAll(rows, row => weights[row] / meanWeight),
            IsBinary = task.Loss.IsBinary,
            Seed = task.Seed,
        };
    }

    private static double[][] ByRow(Predictor[] columns, int[] rows)
    {
        double[][] table = Vectors.Zeros(rows.Length, columns.Length);
        double[] values = new double[rows.Length];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column].Gather(rows, values);
            for (int index = 0; index < rows.Length; index++)
            {
                table[index][column] = values[index];
            }
        }

        return table;
    }

    private sealed record OutsideModel(string Name, Func<double[][], double[]> Function, bool IsBinary) : LearnedModel
    {
        public override double[] Predict(Predictor[] columns, int[] rows)
        {
            double[]? means = Function(ByRow(columns, rows));
            if (means?.Length != rows.Length)
            {
                throw new EstimationException(
                    $"The learner {Name} gave {means?.Length ?? 0} predictions for {rows.Length} rows.");
            }

            return Array.ConvertAll(means, ToLinearPredictor);
        }

        private double ToLinearPredictor(double mean)
        {
            if (IsBinary ? mean is not (>= 0 and <= 1) : !double.IsFinite(mean))
            {
                throw new EstimationException(
                    $"The learner {Name} predicted {Phrases.Exact(mean)}, which is not "
                        + (IsBinary ? "a probability." : "a finite number."));
            }

            return IsBinary ? Math.Log(mean / (1 - mean)) : mean;
        }
    }
}
