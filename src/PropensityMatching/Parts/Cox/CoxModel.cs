namespace PropensityMatching;

/// <summary>
/// A Cox proportional hazards model on its own, with no treatment or adjustment. It is immutable, holds no data, and is
/// safe to share between threads. With competing events its hazards are cause-specific.
/// </summary>
public sealed class CoxModel
{
    private bool? _isRobust;

    private CoxModel(PartSettings settings, Formula formula)
    {
        Settings = settings;
        Formula = formula;
    }

    internal PartSettings Settings { get; private set; }

    internal Formula Formula { get; }

    internal CoxTies Ties { get; private set; }

    internal bool IsRobust => _isRobust ?? (Settings.Weights is not null || Settings.Clusters is not null);

    /// <summary>The model of a follow-up on covariates.</summary>
    /// <param name="followUp">The outcome.</param>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <exception cref="ArgumentException">
    /// The formula cannot be parsed, or the follow-up asks for censoring weights.
    /// </exception>
    public static CoxModel Of(FollowUp followUp, string formula) =>
        new(
            PartSettings.Of(
                followUp, "A Cox model allows for drop-out that depends on its covariates: put them there."),
            Formula.Parse(formula));

    /// <summary>Weights the rows by a column. The errors are then robust, as sampling weights need.</summary>
    public CoxModel WithWeights(string column) => With(Settings with { Weights = Require.Column(column) });

    /// <summary>Gives each level of a column a baseline hazard of its own.</summary>
    public CoxModel WithStrata(string column) => With(Settings with { Groups = Require.Column(column) });

    /// <summary>
    /// Allows for dependence between rows with the same value of a column. The errors are then robust, and intervals
    /// have one degree of freedom fewer than there are clusters.
    /// </summary>
    /// <exception cref="InvalidOperationException">Model-based errors were asked for.</exception>
    public CoxModel WithClusters(string column) => With(Settings with { Clusters = Require.Column(column) });

    /// <summary>Sets the rule for tied event times. The default is Breslow's; that of R's coxph is Efron's.</summary>
    public CoxModel WithTies(CoxTies ties) => With(copy => copy.Ties = Require.Defined(ties));

    /// <summary>Gives the robust errors of Lin and Wei, which are the default with weights or clusters.</summary>
    public CoxModel WithRobustErrors() => With(copy => copy._isRobust = true);

    /// <summary>Gives errors from the information, even with weights, which then count identical rows.</summary>
    /// <exception cref="InvalidOperationException">The model has clusters.</exception>
    public CoxModel WithModelBasedErrors() => With(copy => copy._isRobust = false);

    /// <summary>Says what to do about missing values. The default is to refuse them.</summary>
    public CoxModel WithMissingValues(MissingValues policy) =>
        With(Settings with { MissingValues = Require.Defined(policy) });

    /// <summary>Sets the level of the intervals. The default is 0.95.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The level is not above 0 and below 1.</exception>
    public CoxModel WithConfidenceLevel(double level) =>
        With(Settings with { ConfidenceLevel = Require.Probability(level) });

    /// <summary>Fits the model.</summary>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    /// <exception cref="EstimationException">There is no event, or the fit does not converge.</exception>
    public CoxResult Fit(StudyData data) => new(new CoxFit(this, data));

    /// <summary>The model in words.</summary>
    public override string ToString() =>
        $"{(Settings.FollowUp.HasCompetingEvents ? "Cause-specific " : "")}Cox model on {Formula.Text} of "
        + $"{Settings.Describe("strata")}, {Ties} ties, {(IsRobust ? "robust" : "model-based")} errors";

    private CoxModel With(PartSettings settings) => With(copy => copy.Settings = settings);

    private CoxModel With(Action<CoxModel> change)
    {
        var copy = (CoxModel)MemberwiseClone();
        change(copy);
        return copy.IsRobust || copy.Settings.Clusters is null
            ? copy
            : throw new InvalidOperationException("Model-based errors cannot allow for clusters. Drop one of the two.");
    }
}
