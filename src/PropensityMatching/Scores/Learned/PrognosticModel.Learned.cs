namespace PropensityMatching;

public sealed partial class PrognosticModel
{
    /// <summary>How the score is learned; null for one that is given, or fitted without a penalty.</summary>
    internal Learning? Learning { get; private init; }

    /// <summary>
    /// Least squares with a lasso penalty, or logistic regression if the outcome is 0/1. It is cross-fitted in 10
    /// folds, which also choose the penalty, and its columns are fitted again without shrinkage. The score is the
    /// predicted outcome.
    /// </summary>
    /// <inheritdoc cref="Linear"/>
    public static PrognosticModel Lasso(string outcome, string formula) =>
        Of(Require.Column(outcome), new LassoLearning(Formula.Parse(formula)));

    /// <summary>
    /// A model that finds its own form: a lasso on lines, steps, hinges and their products, logistic if the outcome is
    /// 0/1. One model serves both arms, and treatment may change any term. It is cross-fitted in 5 folds.
    /// </summary>
    /// <param name="outcome">The outcome column.</param>
    /// <param name="covariates">The names of the columns.</param>
    /// <exception cref="ArgumentException">There is no covariate, or a name is blank.</exception>
    public static PrognosticModel Flexible(string outcome, params string[] covariates) =>
        Of(Require.Column(outcome), FlexibleLearning.OfNames(covariates));

    /// <inheritdoc cref="Flexible(string, string[])"/>
    public static PrognosticModel Flexible(string outcome, IEnumerable<string> covariates) =>
        Of(Require.Column(outcome), FlexibleLearning.OfNames(covariates));

    /// <summary>A model that finds its own form, from covariates that are listed in a formula.</summary>
    /// <inheritdoc cref="Linear"/>
    public static PrognosticModel Flexible(string outcome, string formula) =>
        Of(Require.Column(outcome), new FlexibleLearning(Formula.Parse(formula)));

    /// <summary>The predictions of any learner, trained in each arm and cross-fitted in 5 folds.</summary>
    /// <param name="outcome">The outcome column.</param>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <param name="learner">The learner.</param>
    /// <exception cref="ArgumentException">A name is blank, or the formula cannot be parsed.</exception>
    public static PrognosticModel Learned(string outcome, string formula, ILearner learner) =>
        Of(Require.Column(outcome), new OutsideLearning(Require.NotNull(learner), Formula.Parse(formula)));

    /// <inheritdoc cref="PropensityModel.WithPenalty"/>
    public PrognosticModel WithPenalty(double penalty) =>
        With(Learning.For<LassoLearning>(Learning, nameof(WithPenalty), this).WithPenalty(penalty));

    /// <inheritdoc cref="PropensityModel.WithUnpenalized"/>
    public PrognosticModel WithUnpenalized(string terms) =>
        With(Learning.For<LassoLearning>(Learning, nameof(WithUnpenalized), this).WithUnpenalized(terms));

    /// <inheritdoc cref="PropensityModel.WithFolds"/>
    public PrognosticModel WithFolds(int folds) =>
        With(Learning.For<Learning>(Learning, nameof(WithFolds), this).WithFolds(folds));

    private static PrognosticModel Of(string outcome, Learning learning) =>
        new(ModelKind.Learned, learning.Formula, [outcome]) { Learning = learning };

    private PrognosticModel With(Learning learning) =>
        FollowUp is null ? Of(Responses[0], learning) : Of(FollowUp, learning);
}
