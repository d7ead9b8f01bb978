namespace PropensityMatching;

public sealed partial class PrognosticModel
{
    /// <summary>
    /// Proportional hazards with a lasso penalty, for both arms at once and for each cause. It is cross-fitted in 10
    /// folds, which also choose the penalty. The score is the log hazard.
    /// </summary>
    /// <param name="followUp">The outcome.</param>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    public static PrognosticModel Lasso(FollowUp followUp, string formula) =>
        Of(followUp, new LassoLearning(Formula.Parse(formula)));

    /// <summary>
    /// Proportional hazards that find their own form: a lasso on lines, steps, hinges and their products, for each
    /// cause. One model serves both arms, and treatment may change any term. It is cross-fitted in 5 folds.
    /// </summary>
    /// <param name="followUp">The outcome.</param>
    /// <param name="covariates">The names of the columns.</param>
    /// <exception cref="ArgumentException">There is no covariate, or a name is blank.</exception>
    public static PrognosticModel Flexible(FollowUp followUp, params string[] covariates) =>
        Of(followUp, FlexibleLearning.OfNames(covariates));

    /// <inheritdoc cref="Flexible(PropensityMatching.FollowUp, string[])"/>
    public static PrognosticModel Flexible(FollowUp followUp, IEnumerable<string> covariates) =>
        Of(followUp, FlexibleLearning.OfNames(covariates));

    /// <summary>Proportional hazards that find their own form, from covariates that are listed in a formula.</summary>
    /// <inheritdoc cref="Lasso(PropensityMatching.FollowUp, string)"/>
    public static PrognosticModel Flexible(FollowUp followUp, string formula) =>
        Of(followUp, new FlexibleLearning(Formula.Parse(formula)));

    private static PrognosticModel Of(FollowUp followUp, Learning learning)
    {
        FollowUp own = Require.NotNull(followUp).WithoutCensoringWeights();
        return new(ModelKind.Learned, learning.Formula, own.Columns) { FollowUp = own, Learning = learning };
    }
}
