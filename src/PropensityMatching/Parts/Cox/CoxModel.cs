namespace PropensityMatching;

/// <summary>
/// A Cox proportional hazards model on its own, with no treatment or adjustment. It is immutable, holds no data, and is
/// safe to share between threads. With competing events its hazards are cause-specific.
/// </summary>
public sealed partial class CoxModel : ISetting
{
    private bool? _isRobust;

    private CoxModel(PartSettings settings, Formula formula)
    {
        Settings = settings;
        Formula = formula;
    }

    private CoxModel(CoxModel other)
        : this(other.Settings, other.Formula)
    {
        Ties = other.Ties;
        _isRobust = other._isRobust;
    }

    internal PartSettings Settings { get; private set; }

    internal Formula Formula { get; }

    internal CoxTies Ties { get; private set; }

    internal bool IsRobust => _isRobust ?? (Settings.Weights ?? Settings.Clusters ?? Settings.Persons) is not null;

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

    /// <summary>
    /// States whose row each is. With <see cref="FollowUp.WithEntry"/>, a person's (start, stop] rows give covariates
    /// that change, and events that recur (Andersen and Gill's model). The errors are then robust, with the person as
    /// the unit unless clusters hold the persons.
    /// </summary>
    public CoxModel WithPersons(string column) => With(Settings with { Persons = Require.Column(column) });

    /// <summary>Sets the rule for tied event times. The default is Breslow's; that of R's coxph is Efron's.</summary>
    public CoxModel WithTies(CoxTies ties) => With(copy => copy.Ties = Require.Defined(ties));

    /// <summary>Gives the robust errors of Lin and Wei, the default with weights, persons or clusters.</summary>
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

    /// <summary>Limits the threads of a fit. The result does not depend on it.</summary>
    public CoxModel WithMaxThreads(int threads) =>
        With(Settings with { MaxThreads = Require.Between(threads, 1, 1024) });

    /// <summary>Fits the model.</summary>
    /// <exception cref="StudyDataException">The data has a fault.</exception>
    /// <exception cref="EstimationException">There is no event, or the fit does not converge.</exception>
    public CoxResult Fit(StudyData data) => Fit(data, CancellationToken.None);

    /// <inheritdoc cref="Fit(StudyData)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public CoxResult Fit(StudyData data, CancellationToken cancellationToken) =>
        Cancellable.Run(token => new CoxResult(new CoxFit(this, data, token)), cancellationToken);

    /// <summary>The model in words.</summary>
    public override string ToString() =>
        $"{(Settings.FollowUp.HasCompetingEvents ? "Cause-specific " : "")}Cox model on {Formula.Text} of "
        + $"{Settings.Describe("strata")}, {Ties} ties, {(IsRobust ? "robust" : "model-based")} errors";

    internal static CoxModel Create(StoredSetting stored) =>
        Of(stored.Part(nameof(FollowUp), FollowUp.Create), stored.Text(nameof(Formula)));

    Options ISetting.Declare(StoredSetting stored) =>
        stored.Declare(this, nameof(CoxModel))
            .GivenPart(nameof(FollowUp), Settings.FollowUp)
            .Given(nameof(Formula), Formula.Text)
            .Text("Strata", Settings.Groups, (old, column) => old.WithStrata(column))
            .Text("Weights", Settings.Weights, (old, column) => old.WithWeights(column))
            .Text("Persons", Settings.Persons, (old, column) => old.WithPersons(column))
            .Text("Clusters", Settings.Clusters, (old, column) => old.WithClusters(column))
            .Choice<CoxTies>(nameof(Ties), Ties, (old, ties) => old.WithTies(ties))
            .Flag("RobustErrors", _isRobust == true, old => old.WithRobustErrors())
            .Flag("ModelBasedErrors", _isRobust == false, old => old.WithModelBasedErrors())
            .Choice<MissingValues>("MissingValues", Settings.MissingValues, (old, all) => old.WithMissingValues(all))
            .Number("ConfidenceLevel", Settings.ConfidenceLevel, (old, level) => old.WithConfidenceLevel(level))
            .Whole("MaxThreads", Settings.MaxThreads, (old, threads) => old.WithMaxThreads(threads));

    private CoxModel With(PartSettings settings) => With(copy => copy.Settings = settings);

    private CoxModel With(Action<CoxModel> change)
    {
        var copy = new CoxModel(this);
        change(copy);
        return copy.IsRobust || copy.Settings.Clusters is null
            ? copy
            : throw new InvalidOperationException("Model-based errors cannot allow for clusters. Drop one of the two.");
    }
}
