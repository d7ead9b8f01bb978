namespace PropensityMatching;

/// <summary>A model of the chance of treatment. It is immutable and safe to share between threads.</summary>
public sealed partial class PropensityModel
{
    private PropensityModel(ModelKind kind, Formula? formula)
    {
        Kind = kind;
        Formula = formula;
    }

    internal ModelKind Kind { get; }

    /// <summary>The covariates; null for scores that are given.</summary>
    internal Formula? Formula { get; }

    /// <summary>The other columns that must have a value in every row.</summary>
    internal string[] ValueColumns => GivenScores is string column ? [column] : [];

    /// <summary>The column of scores that are given; null for a model that is fitted.</summary>
    internal string? GivenScores { get; private init; }

    /// <summary>Logistic regression with an intercept, by maximum likelihood.</summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    public static PropensityModel Logistic(string formula) => new(ModelKind.Logistic, Formula.Parse(formula));

    /// <summary>Probit regression with an intercept, by maximum likelihood.</summary>
    /// <inheritdoc cref="Logistic"/>
    public static PropensityModel Probit(string formula) => new(ModelKind.Probit, Formula.Parse(formula));

    /// <summary>Scores that are given: true ones, or those of another tool. Variances treat them as fixed.</summary>
    /// <param name="column">
    /// The probabilities of treatment. A control may score 0, and a treated row 1, only if the estimand or trimming
    /// leaves it out.
    /// </param>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public static PropensityModel Known(string column) =>
        new(ModelKind.Known, formula: null) { GivenScores = Require.Column(column) };

    /// <summary>The model in words.</summary>
    public override string ToString() =>
        Kind switch
        {
            ModelKind.Known => $"known scores in {GivenScores}",
            ModelKind.Learned => Learning!.Describe(response: ""),
            _ => $"{Kind.RegressionName()} on {Formula!.Text}",
        };

    internal ScoreFit Bind(Cohort cohort, ScoreLearner learner) =>
        Kind switch
        {
            ModelKind.Known => KnownPropensity.Bind(cohort, GivenScores!),
            _ when cohort.HasOtherArms => new PairScoreFit(ChancesIn(cohort, learner), cohort),
            ModelKind.Learned => learner.Propensity(Learning!),
            _ => new BinaryScoreFit(ProblemIn(cohort), cohort.Execution),
        };

    private ArmChances ChancesIn(Cohort cohort, ScoreLearner learner) => Learning is null
        ? new MultinomialChances(cohort, ProblemIn(cohort))
        : new LearnedChances(cohort, Array.ConvertAll(cohort.Arms, arm => learner.Propensity(Learning, arm)));

    private BinaryScoreProblem ProblemIn(Cohort cohort)
    {
        var problem =
            new BinaryScoreProblem(cohort.DesignOf(Formula!), Kind.Family(), cohort.Arms[Cohort.Treated], null);
        return cohort.Settings.Survey is not { WeightUse: SurveyWeightUse.Covariate } survey
            ? problem
            : problem with
            {
                Design = problem.Design.With("(survey weight)", cohort.Weights),
                WeightSource = survey,
            };
    }
}
