namespace PropensityMatching;

/// <summary>A division of the rows, for cross-validation and cross-fitting.</summary>
/// <param name="OfRow">Each row's fold, from 0.</param>
/// <param name="Count">The number of folds.</param>
internal sealed record Folds(int[] OfRow, int Count)
{
    /// <summary>The weights, with zero for the rows of one fold.</summary>
    public double[] Outside(int fold, double[] weights) =>
        [.. weights.Select((weight, row) => OfRow[row] == fold ? 0 : weight)];

    /// <summary>The weights, with zero for all but the rows of one fold.</summary>
    public double[] Inside(int fold, double[] weights) =>
        [.. weights.Select((weight, row) => OfRow[row] == fold ? weight : 0)];

    /// <summary>Gives each row the linear predictor of the model that was fitted without its fold.</summary>
    public double[] PredictHeldOut(LearnedModel[] foldModels, Predictor[] columns, Execution execution)
    {
        double[] heldOut = new double[OfRow.Length];
        execution.For(Count, (fold, _) =>
        {
            int[] rows = [.. Enumerable.Range(0, OfRow.Length).Where(row => OfRow[row] == fold)];
            double[] predictors = foldModels[fold].Predict(columns, rows);
            for (int index = 0; index < rows.Length; index++)
            {
                heldOut[rows[index]] = predictors[index];
            }
        });
        return heldOut;
    }
}
