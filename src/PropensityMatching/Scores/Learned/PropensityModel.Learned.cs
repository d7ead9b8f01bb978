namespace PropensityMatching;

public sealed partial class PropensityModel
{
    internal PropensityModel(Learning learning)
        : this(ModelKind.Learned, learning.Formula) => Learning = learning;

    /// <summary>How the score is learned; null for one that is given, or fitted by maximum likelihood.</summary>
    internal Learning? Learning { get; }

    /// <summary>
    /// Logistic regression with a lasso penalty, chosen by 10-fold cross-validation. It takes tens of thousands of
    /// sparse columns, such as those of <see cref="StudyData.WithCodes"/>.
    /// </summary>
    /// <remarks>
    /// Beside a prognostic model the score is cross-fitted, its columns are fitted again without shrinkage, and the
    /// default interval is valid. Alone, it is fitted to all rows and taken as known, and the result says so.
    /// </remarks>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    public static PropensityModel Lasso(string formula) => new(new LassoLearning(Formula.Parse(formula)));

    /// <summary>A model that finds its own form: a lasso on lines, steps, hinges and their products.</summary>
    /// <remarks>
    /// Beside a learned prognostic model the score is cross-fitted, and the default interval is valid. Otherwise the
    /// terms found are refitted to all rows with almost no penalty, and the result says that it takes them as known.
    /// </remarks>
    /// <param name="covariates">The names of the columns.</param>
    /// <exception cref="ArgumentException">There is no name, or one is blank.</exception>
    public static PropensityModel Flexible(params string[] covariates) => new(FlexibleLearning.OfNames(covariates));

    /// <inheritdoc cref="Flexible(string[])"/>
    public static PropensityModel Flexible(IEnumerable<string> covariates) => new(FlexibleLearning.OfNames(covariates));

    /// <summary>A model that finds its own form, from covariates that are listed in a formula.</summary>
    /// <remarks><inheritdoc cref="Flexible(string[])" path="/remarks"/></remarks>
    /// <inheritdoc cref="Lasso"/>
    public static PropensityModel Flexible(string formula) => new(new FlexibleLearning(Formula.Parse(formula)));

    /// <summary>The probabilities of any learner, cross-fitted in 5 folds.</summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <param name="learner">The learner.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    public static PropensityModel Learned(string formula, ILearner learner) =>
        new(new OutsideLearning(Require.NotNull(learner), Formula.Parse(formula)));

    /// <summary>
    /// States a lasso's penalty, in place of cross-validation. No column is then refitted without it.
    /// </summary>
    /// <param name="penalty">λ, above zero, on the scale of R's glmnet.</param>
    /// <exception cref="InvalidOperationException">The model is not a <see cref="Lasso"/>.</exception>
    public PropensityModel WithPenalty(double penalty) =>
        new(Learning.For<LassoLearning>(Learning, nameof(WithPenalty), this).WithPenalty(penalty));

    /// <summary>Keeps some terms of a lasso's formula in the model, unshrunk.</summary>
    /// <param name="terms">The terms, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">One of them is not a term of the model's formula.</exception>
    /// <exception cref="InvalidOperationException">The model is not a <see cref="Lasso"/>.</exception>
    public PropensityModel WithUnpenalized(string terms) =>
        new(Learning.For<LassoLearning>(Learning, nameof(WithUnpenalized), this).WithUnpenalized(terms));

    /// <summary>Sets the number of folds for cross-validation and cross-fitting.</summary>
    /// <param name="folds">From 2 to 100. A survey with fewer clusters has a fold for each.</param>
    /// <exception cref="InvalidOperationException">The model is not learned.</exception>
    public PropensityModel WithFolds(int folds) =>
        new(Learning.For<Learning>(Learning, nameof(WithFolds), this).WithFolds(folds));
}
