using System.ComponentModel;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// A fitted Cox model. It is immutable, equal by value, and keeps no row of the data. It goes to JSON and back, and
/// then predicts the same.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public sealed record CoxResult
{
    private const double TrendLevel = 0.05;

    /// <summary>An empty result, for a serializer to fill.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CoxResult() { }

    internal CoxResult(CoxFit fit)
    {
        PartRows rows = fit.Rows;
        double[][] covariance = fit.Covariance();
        Model = fit.Model.ToString();
        ConfidenceLevel = fit.Model.Settings.ConfidenceLevel;
        IsRobust = fit.Model.IsRobust;
        RowCount = rows.Count;
        PersonCount = rows.Persons?.Count;
        EventCount = rows.FollowUp.Grid.IsEvent.Count(isEvent => isEvent);
        EventValue = rows.FollowUp.EventValue;
        Coefficients = ValueList.Of(fit.Design.Names.Select((name, column) => fit.Model.Settings.Summarize(
            name,
            fit.IsDropped(column) ? double.NaN : fit.Estimates[column],
            covariance[column][column],
            rows.DegreesOfFreedom)));
        HazardRatios = ValueList.Of(Coefficients.Select(term => term.Exponentiate(term.Name) with { Key = term.Key }));
        Covariance = covariance;
        LogLikelihood = fit.Solver.LogLikelihood;
        NullLogLikelihood = fit.Solver.NullLogLikelihood();
        Concordance = PropensityMatching.Concordance.Of(fit.Solver.Grid, fit.Solver.Linear, rows.Weights);

        ChiSquareTest[] tests = ProportionalityTests.Of(fit);
        ProportionalHazardsByTerm = ValueList.Of(tests[..^1]);
        ProportionalHazards = tests[^1];
        if (ProportionalHazards.PValue < TrendLevel)
        {
            rows.Warnings.Add(
                WarningCode.NonProportionalHazards,
                $"The hazard ratios change over time (p = {Phrases.Number(ProportionalHazards.PValue)}), most clearly "
                    + $"for '{tests[..^1].Where(test => test.DegreesOfFreedom > 0).MinBy(test => test.PValue)!.Name}'. "
                    + "They are averages that depend on follow-up. A stratum needs no constant ratio.");
        }

        EntryChecks.WarnOfThinRiskSets(rows.FollowUp, rows.Indexes, rows.Weights, "The data", rows.Warnings);
        Warnings = ValueList.Of(rows.Warnings);
        Predictor = new CoxPredictor(fit);
    }

    /// <summary>The model in words.</summary>
    public string Model { get; init; } = "";

    /// <summary>The level of the intervals.</summary>
    public double ConfidenceLevel { get; init; }

    /// <summary>Whether the errors and tests are robust, and not model-based.</summary>
    public bool IsRobust { get; init; }

    /// <summary>The number of rows fitted.</summary>
    public int RowCount { get; init; }

    /// <summary>The number of persons whose rows they are; null without <see cref="CoxModel.WithPersons"/>.</summary>
    public int? PersonCount { get; init; }

    /// <summary>The number of rows that end in the event.</summary>
    public int EventCount { get; init; }

    /// <summary>The status that was taken as the event.</summary>
    public string EventValue { get; init; } = "";

    /// <summary>The log hazard ratios, in the formula's order; NaN for a column dropped as collinear.</summary>
    [JsonRequired]
    public IReadOnlyList<Effect> Coefficients { get; init => field = ValueList.Of(value); } =
        ValueList.Of<Effect>([]);

    /// <summary>The hazard ratios, in the same order.</summary>
    public IReadOnlyList<Effect> HazardRatios { get; init => field = ValueList.Of(value); } =
        ValueList.Of<Effect>([]);

    /// <summary>The covariance matrix of the coefficients.</summary>
    [JsonConverter(typeof(MatrixJsonConverter))]
    public IReadOnlyList<IReadOnlyList<double>> Covariance
    {
        get;
        init => field = ValueList.Of(value?.Select(IReadOnlyList<double> (row) => ValueList.Of(row)));
    } = ValueList.Of<IReadOnlyList<double>>([]);

    /// <summary>The log partial likelihood.</summary>
    public double LogLikelihood { get; init; }

    /// <summary>The log partial likelihood with every coefficient zero.</summary>
    public double NullLogLikelihood { get; init; }

    /// <summary>Harrell's C: how often, of two rows in one stratum, that with the higher risk fails first.</summary>
    public double Concordance { get; init; }

    /// <summary>The score test that no hazard ratio has a trend in time, on the Kaplan–Meier scale.</summary>
    public ChiSquareTest ProportionalHazards { get; init; } = new();

    /// <summary>The same test for each term of the formula.</summary>
    public IReadOnlyList<ChiSquareTest> ProportionalHazardsByTerm { get; init => field = ValueList.Of(value); } =
        ValueList.Of<ChiSquareTest>([]);

    /// <summary>What a reader should know.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; init => field = ValueList.Of(value); } =
        ValueList.Of<StudyWarning>([]);

    /// <summary>What predictions need; null in a result that release 0.2.0 stored.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CoxPredictor? Predictor { get; init; }

    /// <summary>
    /// The hazard ratios, in the type that holds any result's values. Its estimand means nothing here.
    /// </summary>
    [JsonIgnore, IgnoreDataMember]
    public ResultSummary Summary =>
        PartSummary.Of(Model, IsRobust ? "robust" : "model-based", ConfidenceLevel, HazardRatios, Warnings) with
        {
            IsConditional = true,
            ProportionalHazardsPValue = ProportionalHazards.PValue,
        };

    private CoxPredictor Fitted =>
        Predictor ?? throw new InvalidOperationException("This result was stored without its predictor. Fit it again.");

    /// <summary>Each row's log hazard ratio against a row whose model columns are all zero.</summary>
    /// <exception cref="StudyDataException">A value is missing, or a level was not in the fit.</exception>
    public IReadOnlyList<double> Predict(StudyData newRows) => ValueList.Of(Fitted.Linear(newRows));

    /// <summary>Each row's probability of surviving beyond a time.</summary>
    /// <exception cref="StudyDataException">A value is missing, or a level or stratum was not in the fit.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The time is past the follow-up of a row's stratum.</exception>
    /// <exception cref="InvalidOperationException">The model has competing events.</exception>
    public IReadOnlyList<double> PredictSurvival(StudyData newRows, double time) =>
        ValueList.Of(Fitted.Survival(newRows, time));

    /// <summary>The model, its coefficients and the warnings, as aligned text.</summary>
    public override string ToString()
    {
        TextTable table = Tabulate(Coefficients, HazardRatios, ConfidenceLevel);
        string counts =
            Phrases.Count(RowCount, "row", "rows")
            + (PersonCount is int persons ? $" of {Phrases.Count(persons, "person", "persons")}" : "")
            + $", {Phrases.Count(EventCount, "event", "events")} (status {EventValue})";
        string fit =
            $"Log likelihood {Phrases.Fixed(LogLikelihood, 2)}, concordance {Phrases.Fixed(Concordance, 3)}\n"
            + ProportionalHazards;
        return string.Join(
            "\n\n", [$"{Model}\n{counts}", table.ToText(), fit, .. Warnings.Select(warning => $"Warning {warning}")]);
    }

    internal static TextTable Tabulate(IEnumerable<Effect> coefficients, IEnumerable<Effect> ratios, double confidence)
    {
        string level = Phrases.Percent(confidence);
        var table = new TextTable(
            "", "Coefficient", "Std. error", "Hazard ratio", $"{level} lower", $"{level} upper", "p");
        foreach ((Effect coefficient, Effect ratio) in coefficients.Zip(ratios))
        {
            double[] numbers =
                [coefficient.Estimate, coefficient.StandardError, ratio.Estimate, ratio.Lower, ratio.Upper];
            table.Add([ratio.Name, .. numbers.Select(Phrases.Number), Phrases.PValue(ratio.PValue)]);
        }

        return table;
    }
}
