namespace PropensityMatching;

/// <summary>The models that a task gave: one for each fold, or one for all rows.</summary>
/// <param name="Models">The models.</param>
/// <param name="Penalty">The penalty of a lasso on stated terms; otherwise null.</param>
internal sealed record LearnedModels(LearnedModel[] Models, double? Penalty = null);

/// <summary>A way of learning a score, with its options. It holds no data.</summary>
internal abstract record Learning(Formula Formula, int FoldCount)
{
    /// <summary>The name of the factory that makes such a model.</summary>
    public abstract string Kind { get; }

    /// <summary>Whether one model of the outcome serves both arms, with treatment as a covariate.</summary>
    public virtual bool PoolsArms => false;

    /// <summary>Whether it can fit curves and interactions that the formula does not state.</summary>
    public virtual bool FindsForm => true;

    /// <summary>
    /// Whether it is a lasso, which is known to shrink. Any other may overfit the rows it was trained on.
    /// </summary>
    public virtual bool IsPenalized => true;

    /// <summary>Whether its main effects are fitted again without shrinkage, once it is cross-fitted.</summary>
    public virtual bool RefitsMainEffects => IsPenalized;

    /// <summary>The papers to cite for it.</summary>
    public virtual string[] References => [];

    /// <summary>The learning of a model, if it is of the kind that an option needs.</summary>
    /// <exception cref="InvalidOperationException">It is not.</exception>
    public static T For<T>(Learning? learning, string option, object model)
        where T : Learning =>
        learning as T
        ?? throw new InvalidOperationException(
            $"{option} serves only {(typeof(T) == typeof(LassoLearning) ? "Lasso" : "Lasso, Flexible and Learned")} "
                + $"models, but this one is: {model}.");

    /// <summary>
    /// Whether a propensity is cross-fitted, given the study's models of the outcome. Without any it comes from all
    /// rows, since it is those rows that it must balance.
    /// </summary>
    public virtual bool CrossFitsBeside(PrognosticModel[] prognostic) => prognostic.Length > 0 || !IsPenalized;

    public Learning WithFolds(int folds) => this with { FoldCount = Require.Between(folds, 2, 100) };

    /// <summary>The columns that it learns from. Every level of a factor has one, so that none is special.</summary>
    public virtual DesignColumn[] ColumnsOf(DesignMatrix matrix) => matrix.Covariates;

    /// <summary>Declares its options as those of a model, given how that model takes another learning.</summary>
    public virtual Options<T> Declare<T>(Options<T> options, Func<T, Func<Learning, Learning>, T> with)
        where T : ISetting =>
        options.Whole("Folds", FoldCount, (old, folds) => with(old, own => own.WithFolds(folds)));

    public abstract LearnedModels Learn(LearningTask task);

    /// <summary>The model in words.</summary>
    /// <param name="response">Such as " of y"; empty for the treatment.</param>
    public abstract string Describe(string response);

    /// <summary>Chooses a lasso's penalty on the task's folds, and gives the models that the task wants.</summary>
    protected static LearnedModels CrossValidate(PenaltySearch search, LearningTask task)
    {
        ChosenPenalty chosen = search.CrossValidate(task.Folds, task.Report);
        LearnedModel[] models = task.IsCrossFitted ? chosen.FoldModels : [search.FitAll(chosen.Penalty)];
        return new LearnedModels(models, chosen.Penalty);
    }
}
