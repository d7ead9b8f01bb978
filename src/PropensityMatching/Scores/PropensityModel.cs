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

    /// <summary>Logistic regression with an intercept, by maximum likelihood.</summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    public static PropensityModel Logistic(string formula) => Regression("logistic", BinaryFamily.Logistic, formula);

    /// <summary>Probit regression with an intercept, by maximum likelihood.</summary>
    /// <inheritdoc cref="Logistic"/>
    public static PropensityModel Probit(string formula) => Regression("probit", BinaryFamily.Probit, formula);

    /// <summary>Scores that are given: true ones, or those of another tool. Variances treat them as fixed.</summary>
    /// <param name="column">The column of probabilities, each above 0 and below 1.</param>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public static PropensityModel Known(string column) =>
        new($"known scores in {column}", null, [Require.Column(column)], cohort => BindKnown(cohort, column));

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

    private static KnownScoreFit BindKnown(Cohort cohort, string column)
    {
        double[] scores = cohort.Data.GetNumbers(column, "propensity score");
        if (Array.Exists(scores, IsNotProbability))
        {
            throw cohort.Fault(
                column,
                scores,
                IsNotProbability,
                "is not strictly between 0 and 1",
                "Give propensity scores as probabilities.");
        }

        double[] logits = Arrays.Zeroed<double>(scores.Length);
        Vectors.Logit(scores, logits);
        return new KnownScoreFit(logits, scores);
    }

    private static bool IsNotProbability(double value) => value is not (> 0 and < 1);
}
