namespace PropensityMatching;

/// <summary>The lasso on a basis that it builds from the covariates.</summary>
internal sealed record FlexibleLearning(Formula Formula) : Learning(Formula, FoldCount: 5)
{
    public override string Kind => nameof(PropensityModel.Flexible);

    // Where an arm has few rows, the other then lends it the shape of the outcome.
    public override bool PoolsArms => true;

    /// <exception cref="ArgumentException">There is no name, or one is blank.</exception>
    public static FlexibleLearning OfNames(IEnumerable<string> covariates) =>
        new(Formula.Parse(string.Join(" + ", Require.Columns(covariates).Select(FormulaScanner.Spell))));

    // A regression of the outcome may miss the same terms, so the score must then balance them by itself.
    public override bool CrossFitsBeside(PrognosticModel[] prognostic) =>
        Array.Exists(prognostic, model => model.Learning is not null);

    public override LearnedModels Learn(LearningTask task)
    {
        LearningTask ordered = task.InFixedOrder();
        var covariates = new BinnedCovariates(Array.ConvertAll(ordered.Columns, Predictor.Of), task.Weights.Length);
        int? treatment = task.EndsWithTreatment ? task.Columns.Length - 1 : null;
        int[] unshrunk = [.. Enumerable.Range(0, StartsUnshrunk(task) ? task.Matrix.Covariates.Length : 0)];
        var search = new PenaltySearch(
            weights => new BasisPath(covariates, treatment, ordered.Loss, weights, task.Execution.Cancellation)
            {
                Unshrunk = unshrunk,
            },
            ordered.Weights,
            task.Execution);
        return CrossValidate(search, ordered) with { Penalty = null };
    }

    public override string[] References => [Citations.Tibshirani, Citations.Friedman];

    public override string Describe(string response) =>
        $"flexible lasso{response} on steps, hinges and products of {Formula.Text}, with the penalty chosen by "
        + $"{FoldCount}-fold cross-validation";

    // A cross-fitted propensity is sparse, so as to guide the outcome's model. Its main effects are fitted afterwards.
    private static bool StartsUnshrunk(LearningTask task) =>
        task is not { Role: LearningRole.Propensity, IsCrossFitted: true }
        && task.Matrix.Covariates.Length <= Shrinkage.Room(task.Loss, task.Weights);
}
