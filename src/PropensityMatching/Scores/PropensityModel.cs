namespace PropensityMatching;

/// <summary>A model of the chance of treatment. It is immutable and safe to share between threads.</summary>
public sealed class PropensityModel
{
    private readonly BinaryFamily? _family;

    private PropensityModel(BinaryFamily? family, Formula? formula, string[] valueColumns) =>
        (_family, Formula, ValueColumns) = (family, formula, valueColumns);

    internal Formula? Formula { get; }

    internal string[] ValueColumns { get; }

    /// <summary>Logistic regression with an intercept, by maximum likelihood.</summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    public static PropensityModel Logistic(string formula) => new(BinaryFamily.Logistic, Formula.Parse(formula), []);

    /// <summary>Probit regression with an intercept, by maximum likelihood.</summary>
    /// <inheritdoc cref="Logistic"/>
    public static PropensityModel Probit(string formula) => new(BinaryFamily.Probit, Formula.Parse(formula), []);

    /// <summary>Scores that are given: true ones, or those of another tool. Variances treat them as fixed.</summary>
    /// <param name="column">The column of probabilities, each above 0 and below 1.</param>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public static PropensityModel Known(string column) => new(null, null, [Require.Column(column)]);

    /// <summary>The model in words.</summary>
    public override string ToString() =>
        Formula is null
            ? $"known scores in {ValueColumns[0]}"
            : $"{(_family == BinaryFamily.Probit ? "probit" : "logistic")} regression on {Formula.Text}";

    internal ScoreFit Bind(Cohort cohort)
    {
        if (_family is null || Formula is null)
        {
            double[] scores = cohort.Data.GetNumbers(ValueColumns[0], "propensity score");
            if (Array.Exists(scores, IsNotProbability))
            {
                throw cohort.Fault(
                    ValueColumns[0],
                    scores,
                    IsNotProbability,
                    "is not strictly between 0 and 1",
                    "Give propensity scores as probabilities.");
            }

            double[] logits = Arrays.Zeroed<double>(scores.Length);
            Vectors.Logit(scores, logits);
            return new KnownScoreFit(logits, scores);
        }

        ModelDesign design = cohort.DesignOf(Formula);
        if (cohort.Settings.Survey is { WeightUse: SurveyWeightUse.Covariate })
        {
            design = design.With("(survey weight)", cohort.Weights);
        }

        return new BinaryScoreFit(
            new BinaryScoreProblem(design, _family, cohort.Arms[Cohort.Treated], Arm: null),
            cohort.Execution);
    }

    private static bool IsNotProbability(double value) => value is not (> 0 and < 1);
}
