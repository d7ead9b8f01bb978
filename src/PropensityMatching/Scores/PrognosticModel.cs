namespace PropensityMatching;

/// <summary>
/// A model of the outcome given the covariates, fitted in each arm separately unless its summary says otherwise. It
/// is immutable and safe to share between threads.
/// </summary>
public sealed partial class PrognosticModel
{
    private PrognosticModel(ModelKind kind, Formula? formula, string[] valueColumns)
    {
        Kind = kind;
        Formula = formula;
        ValueColumns = valueColumns;
    }

    internal ModelKind Kind { get; }

    /// <summary>The covariates; null for scores that are given.</summary>
    internal Formula? Formula { get; }

    /// <summary>The other columns that must have a value in every row.</summary>
    internal string[] ValueColumns { get; }

    /// <summary>The outcome columns that the model is fitted to.</summary>
    internal string[] Responses => FollowUp?.Responses ?? (Formula is null ? [] : ValueColumns);

    /// <summary>The outcome of a Cox model; null for any other.</summary>
    internal FollowUp? FollowUp { get; private init; }

    internal bool IsCox => FollowUp is not null;

    private string OutcomeText =>
        FollowUp switch
        {
            null => Responses[0],
            { Events: [], OptionsText: "" } => FollowUp.TimeText,
            _ => $"{FollowUp},",
        };

    /// <summary>Least squares. The score is the predicted outcome.</summary>
    /// <param name="outcome">The outcome column.</param>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">A name is blank, or the formula cannot be parsed.</exception>
    public static PrognosticModel Linear(string outcome, string formula) =>
        Regression(ModelKind.Linear, outcome, formula);

    /// <summary>
    /// Least squares on log(outcome), or on log(outcome + 1) if any outcome is zero. The score is the prediction on
    /// that scale. A negative outcome is refused when the model is fitted.
    /// </summary>
    /// <inheritdoc cref="Linear"/>
    public static PrognosticModel LogLinear(string outcome, string formula) =>
        Regression(ModelKind.LogLinear, outcome, formula);

    /// <summary>Logistic regression of a 0/1 outcome. The score is the predicted probability.</summary>
    /// <inheritdoc cref="Linear"/>
    public static PrognosticModel Logistic(string outcome, string formula) =>
        Regression(ModelKind.Logistic, outcome, formula);

    /// <summary>Probit regression of a 0/1 outcome. The score is the predicted probability.</summary>
    /// <inheritdoc cref="Linear"/>
    public static PrognosticModel Probit(string outcome, string formula) =>
        Regression(ModelKind.Probit, outcome, formula);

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
        return new(ModelKind.Cox, Formula.Parse(formula), own.Columns) { FollowUp = own };
    }

    /// <summary>One given score for both arms.</summary>
    /// <param name="column">The column of scores.</param>
    /// <exception cref="ArgumentException">The name is blank.</exception>
    public static PrognosticModel Known(string column) => Known(Require.Column(column), column);

    /// <summary>Given predictions of the outcome under each arm.</summary>
    /// <param name="treatedColumn">Every row's prediction under treatment.</param>
    /// <param name="controlColumn">Every row's prediction under control.</param>
    /// <exception cref="ArgumentException">A name is blank.</exception>
    public static PrognosticModel Known(string treatedColumn, string controlColumn) =>
        new(ModelKind.Known, formula: null, [Require.Column(controlColumn), Require.Column(treatedColumn)]);

    /// <summary>The model in words.</summary>
    public override string ToString() =>
        Kind switch
        {
            ModelKind.Known => $"known scores in {string.Join(" and ", ValueColumns.Distinct())}",
            ModelKind.Learned => Learning!.Describe($" of {OutcomeText}"),
            _ => $"{Kind.RegressionName()} of {OutcomeText} on {Formula!.Text}",
        };

    internal ScoreFit Bind(Cohort cohort, int arm, ScoreLearner learner)
    {
        if (Kind == ModelKind.Known)
        {
            double[] scores = cohort.Data.GetNumbers(ValueColumns[arm], "prognostic score");
            return new KnownScoreFit(scores, scores);
        }

        return Learning is null ? BindRegression(cohort, arm)
            : IsCox ? learner.Hazard(this, arm)
            : learner.Prognostic(this, Learning, arm);
    }

    private static PrognosticModel Regression(ModelKind kind, string outcome, string formula) =>
        new(kind, Formula.Parse(formula), [Require.Column(outcome)]);

    private static LinearScoreFit OnLogScale(Cohort cohort, ModelDesign design, string outcome, int arm)
    {
        double[] values = cohort.ReadNonNegative(
            outcome, "outcome", "A log-linear model needs outcomes of zero or more; use PrognosticModel.Linear.");
        double shift = Array.IndexOf(values, 0.0) >= 0 ? 1 : 0;
        double[] logarithms = Array.ConvertAll(values, value => Math.Log(value + shift));
        return new LinearScoreFit(design, logarithms, shift, arm, cohort.Execution);
    }

    private ScoreFit BindRegression(Cohort cohort, int arm)
    {
        ModelDesign design = cohort.DesignOf(Formula!);
        string outcome = Responses[0];
        return Kind switch
        {
            ModelKind.Cox => BindCox(cohort, design, arm),
            ModelKind.LogLinear => OnLogScale(cohort, design, outcome, arm),
            ModelKind.Linear => new LinearScoreFit(
                design, cohort.Data.GetNumbers(outcome, "outcome"), logShift: null, arm, cohort.Execution),
            _ => BindBinary(cohort, design, arm),
        };
    }

    // In an arm without events, no row is at more risk than another.
    private ScoreFit BindCox(Cohort cohort, ModelDesign design, int arm)
    {
        EventTimes grid = FollowUpReader.Read(cohort.Data, FollowUp!).Grid;
        return cohort.Data.RowsWhere(row => cohort.ArmOf(row) == arm && grid.IsEvent[row]).Any()
            ? new CoxScoreFit(design, grid, arm, cohort.Execution)
            : new KnownScoreFit(new double[cohort.Count], []);
    }

    private ScoreFit BindBinary(Cohort cohort, ModelDesign design, int arm)
    {
        double[] outcomes = cohort.ReadIndicator(Responses[0], "outcome");
        IEnumerable<double> seen = outcomes.Where((_, row) => cohort.ArmOf(row) == arm && cohort.HasOutcome?[row] != 0);
        return seen.Distinct().Take(2).ToArray() is [double only]
            ? new KnownScoreFit(Vectors.Filled(cohort.Count, only), Vectors.Filled(cohort.Count, only))
            : new BinaryScoreFit(new BinaryScoreProblem(design, Kind.Family(), outcomes, arm), cohort.Execution);
    }
}
