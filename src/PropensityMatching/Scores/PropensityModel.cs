namespace PropensityMatching;

/// <summary>A model of the chance of treatment. It is immutable and safe to share between threads.</summary>
public sealed partial class PropensityModel
{
    private readonly string _description;
    private readonly Func<Cohort, ScoreFit>? _bind;

    private PropensityModel(string description, Formula? formula, string[] valueColumns, Func<Cohort, ScoreFit>? bind)
    {
        _description = description;
        _bind = bind;
        Formula = formula;
        ValueColumns = valueColumns;
    }

    /// <summary>The covariates; null for scores that are given.</summary>
    internal Formula? Formula { get; }

    /// <summary>The other columns that must have a value in every row.</summary>
    internal string[] ValueColumns { get; }

    /// <summary>The column of scores that are given; null for a model that is fitted.</summary>
    internal string? GivenScores { get; private init; }

    /// <summary>Logistic regression with an intercept, by maximum likelihood.</summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    public static PropensityModel Logistic(string formula) => Regression("logistic", BinaryFamily.Logistic, formula);

    /// <summary>Probit regression with an intercept, by maximum likelihood.</summary>
    /// <inheritdoc cref="Logistic"/>
    public static PropensityModel Probit(string formula) => Regression("probit", BinaryFamily.Probit, formula);

    /// <summary>Scores that are given: true ones, or those of another tool. Variances treat them as fixed.</summary>
    /// <param name="column">
    /// The probabilities of treatment. A control may score 0, and a treated row 1, only if the estimand or trimming
    /// leaves it out.
    /// </param>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public static PropensityModel Known(string column) =>
        new($"known scores in {column}", null, [Require.Column(column)], cohort => KnownPropensity.Bind(cohort, column))
        {
            GivenScores = column,
        };

    /// <summary>The model in words.</summary>
    public override string ToString() => _description;

    internal ScoreFit Bind(Cohort cohort, ScoreLearner learner) =>
        Learning is null ? _bind!(cohort) : learner.Propensity(Learning);

    private static PropensityModel Regression(string name, BinaryFamily family, string formula)
    {
        Formula parsed = Formula.Parse(formula);
        return new($"{name} regression on {parsed.Text}", parsed, [], cohort =>
        {
            var problem = new BinaryScoreProblem(cohort.DesignOf(parsed), family, cohort.Arms[Cohort.Treated], null);
            if (cohort.Settings.Survey is { WeightUse: SurveyWeightUse.Covariate } survey)
            {
                problem = problem with
                {
                    Design = problem.Design.With("(survey weight)", cohort.Weights),
                    AddedColumn = rows => survey.ReadWeights(rows) ?? Vectors.Filled(rows.RowCount, 1),
                };
            }

            return new BinaryScoreFit(problem, cohort.Execution);
        });
    }
}
