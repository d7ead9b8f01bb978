namespace PropensityMatching;

/// <summary>The lasso on a formula's own columns.</summary>
internal sealed record LassoLearning(Formula Formula) : Learning(Formula, FoldCount: 10)
{
    /// <summary>The stated penalty; null to choose one by cross-validation.</summary>
    public double? Penalty { get; private init; }

    public override string Kind => nameof(PropensityModel.Lasso);

    public override bool FindsForm => false;

    // A stated penalty asks for just that shrinkage.
    public override bool RefitsMainEffects => Penalty is null;

    private Formula? Unpenalized { get; init; }

    public LassoLearning WithPenalty(double penalty) => this with { Penalty = Require.Positive(penalty) };

    /// <exception cref="ArgumentException">The terms cannot be parsed, or one is not in the formula.</exception>
    public LassoLearning WithUnpenalized(string terms)
    {
        Formula parsed = Formula.Parse(terms);
        Formula.IndexesOf(parsed);
        return this with { Unpenalized = parsed };
    }

    public override Options<T> Declare<T>(Options<T> options, Func<T, Func<Learning, Learning>, T> with) =>
        base.Declare(options, with)
            .Number(nameof(Penalty), Penalty, (old, value) => with(old, own => ((LassoLearning)own).WithPenalty(value)))
            .Text(nameof(Unpenalized), Unpenalized?.Text, (old, terms) =>
                with(old, own => ((LassoLearning)own).WithUnpenalized(terms)));

    public override DesignColumn[] ColumnsOf(DesignMatrix matrix) => matrix.AllColumns;

    public override LearnedModels Learn(LearningTask task)
    {
        // A column that the study adds, such as the survey weight, was asked for by name and so is not penalised.
        bool[] isUnpenalized = [.. task.Columns.Select((_, column) => column >= task.Matrix.AllColumns.Length)];
        if (Unpenalized is not null)
        {
            task.Matrix.ColumnsOf(Unpenalized).CopyTo(isUnpenalized, 0);
        }

        var columns = new LassoColumns(Array.ConvertAll(task.Columns, Predictor.Of), isUnpenalized);
        var search = new PenaltySearch(
            weights => new ColumnPath(columns, task.Loss, weights, task.Execution.Cancellation),
            task.Weights,
            task.Execution);
        if (Penalty is not double penalty)
        {
            return CrossValidate(search, task);
        }

        LearnedModel[] models = task.IsCrossFitted ? search.FitFolds(task.Folds, penalty) : [search.FitAll(penalty)];
        return new LearnedModels(models, penalty);
    }

    public override string[] References => [Citations.Tibshirani];

    public override string Describe(string response) =>
        $"lasso{response} on {Formula.Text}"
        + (Unpenalized is null ? "" : $", with {Unpenalized.Text} unpenalised")
        + (Penalty is double penalty
            ? $", at a penalty of {Phrases.Exact(penalty)}"
            : $", with the penalty chosen by {FoldCount}-fold cross-validation");
}
