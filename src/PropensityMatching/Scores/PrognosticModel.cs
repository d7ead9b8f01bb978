namespace PropensityMatching;

/// <summary>
/// A model of the outcome given the covariates, fitted in each arm separately unless its summary says otherwise. It
/// is immutable and safe to share between threads.
/// </summary>
public sealed partial class PrognosticModel
{
    private readonly string _description;
    private readonly Func<Cohort, int, ScoreFit>? _bind;

    private PrognosticModel(
        string description, Formula? formula, string[] valueColumns, Func<Cohort, int, ScoreFit>? bind)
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

    /// <summary>The outcome columns that the model is fitted to.</summary>
    internal string[] Responses => FollowUp?.Responses ?? (Formula is null ? [] : ValueColumns);

    /// <summary>The outcome of a Cox model; null for any other.</summary>
    internal FollowUp? FollowUp { get; private init; }

    internal bool IsCox => FollowUp is not null;

    /// <summary>Least squares. The score is the predicted outcome.</summary>
    /// <param name="outcome">The outcome column.</param>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">A name is blank, or the formula cannot be parsed.</exception>
    public static PrognosticModel Linear(string outcome, string formula) =>
        Regression("linear", [Require.Column(outcome)], formula, (cohort, design, arm) =>
            new LinearScoreFit(
                design,
                cohort.Data.GetNumbers(outcome, "outcome"),
                logShift: null,
                arm,
                cohort.Execution));

    /// <summary>
    /// Least squares on log(outcome), or on log(outcome + 1) if any outcome is zero. The score is the prediction on
    /// that scale. A negative outcome is refused when the model is fitted.
    /// </summary>
    /// <inheritdoc cref="Linear"/>
    public static PrognosticModel LogLinear(string outcome, string formula) =>
        Regression("log-linear", [Require.Column(outcome)], formula, (cohort, design, arm) =>
        {
            double[] values = cohort.ReadNonNegative(
                outcome,
                "outcome",
                "A log-linear model needs outcomes of zero or more; use PrognosticModel.Linear.");
            double shift = Array.IndexOf(values, 0.0) >= 0 ? 1 : 0;
            return new LinearScoreFit(
                design,
                Array.ConvertAll(values, value => Math.Log(value + shift)),
                shift,
                arm,
                cohort.Execution);
        });

    /// <summary>Logistic regression of a 0/1 outcome. The score is the predicted probability.</summary>
    /// <inheritdoc cref="Linear"/>
    public static PrognosticModel Logistic(string outcome, string formula) =>
        Binary("logistic", BinaryFamily.Logistic, outcome, formula);

    /// <summary>Probit regression of a 0/1 outcome. The score is the predicted probability.</summary>
    /// <inheritdoc cref="Linear"/>
    public static PrognosticModel Probit(string outcome, string formula) =>
        Binary("probit", BinaryFamily.Probit, outcome, formula);

    /// <summary>
    /// A Cox model with Breslow ties. The score is the linear predictor. As the working model of
    /// <see cref="Adjustment.AugmentedWeighting"/> it is fitted to both arms at once, with treatment as a covariate.
    /// </summary>
    /// <param name="time">The column of follow-up times.</param>
    /// <param name="status">The column that is 1 for an event and 0 for censoring.</param>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">A name is blank, or the formula cannot be parsed.</exception>
    public static PrognosticModel Cox(string time, string status, string formula) =>
        Cox(FollowUp.Of(time, status), formula);

    /// <summary>
    /// The same for any follow-up. With competing events its hazard is cause-specific. It allows for drop-out that
    /// depends on its own covariates, and takes no censoring weights.
    /// </summary>
    /// <param name="followUp">The outcome.</param>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">The formula cannot be parsed.</exception>
    public static PrognosticModel Cox(FollowUp followUp, string formula)
    {
        FollowUp own = Require.NotNull(followUp).WithoutCensoringWeights();
        Formula parsed = Formula.Parse(formula);
        ScoreFit Bind(Cohort cohort, int arm) =>
            new CoxScoreFit(cohort.DesignOf(parsed), FollowUpReader.Read(cohort.Data, own).Grid, arm, cohort.Execution);

        string outcome = own is { Events: [], OptionsText: "" } ? own.TimeText : $"{own},";
        return new($"Cox regression of {outcome} on {parsed.Text}", parsed, own.Columns, Bind) { FollowUp = own };
    }

    /// <summary>One given score for both arms.</summary>
    /// <param name="column">The column of scores.</param>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public static PrognosticModel Known(string column) => Known(Require.Column(column), column);

    /// <summary>Given predictions of the outcome under each arm.</summary>
    /// <param name="treatedColumn">Every row's prediction under treatment.</param>
    /// <param name="controlColumn">Every row's prediction under control.</param>
    /// <exception cref="ArgumentException">A name is blank.</exception>
    public static PrognosticModel Known(string treatedColumn, string controlColumn)
    {
        string[] columns = [Require.Column(controlColumn), Require.Column(treatedColumn)];
        return new($"known scores in {string.Join(" and ", columns.Distinct())}", null, columns, (cohort, arm) =>
        {
            double[] scores = cohort.Data.GetNumbers(columns[arm], "prognostic score");
            return new KnownScoreFit(scores, scores);
        });
    }

    /// <summary>The model in words.</summary>
    public override string ToString() => _description;

    internal ScoreFit Bind(Cohort cohort, int arm, ScoreLearner learner) =>
        Learning is null ? _bind!(cohort, arm) : learner.Prognostic(this, Learning, arm);

    private static PrognosticModel Binary(string name, BinaryFamily family, string outcome, string formula) =>
        Regression(name, [Require.Column(outcome)], formula, (cohort, design, arm) =>
            new BinaryScoreFit(
                new BinaryScoreProblem(design, family, cohort.ReadIndicator(outcome, "outcome"), arm),
                cohort.Execution));

    private static PrognosticModel Regression(
        string name,
        string[] responses,
        string formula,
        Func<Cohort, ModelDesign, int, ScoreFit> bind)
    {
        Formula parsed = Formula.Parse(formula);
        return new($"{name} regression of {responses[0]} on {parsed.Text}", parsed, responses, (cohort, arm) =>
            bind(cohort, cohort.DesignOf(parsed), arm));
    }
}
