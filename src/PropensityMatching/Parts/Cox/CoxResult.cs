using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>A fitted Cox model. It is immutable, equal by value, and keeps no row of the data.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public sealed record CoxResult
{
    private const double TrendLevel = 0.05;

    private readonly Deferred<CoxPredictor> _predictor;

    internal CoxResult(CoxFit fit)
    {
        PartRows rows = fit.Rows;
        double[][] covariance = fit.Covariance();
        Model = fit.Model.ToString();
        ConfidenceLevel = fit.Model.Settings.ConfidenceLevel;
        IsRobust = fit.Model.IsRobust;
        RowCount = rows.Count;
        EventCount = rows.FollowUp.Grid.IsEvent.Count(isEvent => isEvent);
        EventValue = rows.FollowUp.EventValue;
        Coefficients = ValueList.Of(fit.Design.Names.Select((name, column) => fit.Model.Settings.Summarize(
            name,
            fit.IsDropped(column) ? double.NaN : fit.Estimates[column],
            covariance[column][column],
            rows.DegreesOfFreedom)));
        HazardRatios = ValueList.Of(Coefficients.Select(term => term.Exponentiate(term.Name) with { Key = term.Key }));
        Covariance = ValueList.Of(covariance.Select(IReadOnlyList<double> (row) => ValueList.Of(row)));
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
        var predictor = new CoxPredictor(fit);
        _predictor = new(() => predictor);
    }

    /// <summary>The model in words.</summary>
    public string Model { get; }

    /// <summary>The level of the intervals.</summary>
    public double ConfidenceLevel { get; }

    /// <summary>Whether the errors and tests are robust, and not model-based.</summary>
    public bool IsRobust { get; }

    /// <summary>The number of rows fitted.</summary>
    public int RowCount { get; }

    /// <summary>The number of those that end in the event.</summary>
    public int EventCount { get; }

    /// <summary>The status that was taken as the event.</summary>
    public string EventValue { get; }

    /// <summary>The log hazard ratios, in the formula's order; NaN for a column dropped as collinear.</summary>
    public IReadOnlyList<Effect> Coefficients { get; }

    /// <summary>The hazard ratios, in the same order.</summary>
    public IReadOnlyList<Effect> HazardRatios { get; }

    /// <summary>The covariance matrix of the coefficients.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Covariance { get; }

    /// <summary>The log partial likelihood.</summary>
    public double LogLikelihood { get; }

    /// <summary>The log partial likelihood with every coefficient zero.</summary>
    public double NullLogLikelihood { get; }

    /// <summary>Harrell's C: how often, of two rows in one stratum, that with the higher risk fails first.</summary>
    public double Concordance { get; }

    /// <summary>The score test that no hazard ratio has a trend in time, on the Kaplan–Meier scale.</summary>
    public ChiSquareTest ProportionalHazards { get; }

    /// <summary>The same test for each term of the formula.</summary>
    public IReadOnlyList<ChiSquareTest> ProportionalHazardsByTerm { get; }

    /// <summary>What a reader should know.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    /// <summary>Each row's log hazard ratio against a row whose model columns are all zero.</summary>
    /// <exception cref="StudyDataException">A value is missing, or a level was not in the fit.</exception>
    public IReadOnlyList<double> Predict(StudyData newRows) => ValueList.Of(_predictor.Value.Linear(newRows));

    /// <summary>Each row's probability of surviving beyond a time.</summary>
    /// <exception cref="StudyDataException">A value is missing, or a level or stratum was not in the fit.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The time is past the follow-up of a row's stratum.</exception>
    /// <exception cref="InvalidOperationException">The model has competing events.</exception>
    public IReadOnlyList<double> PredictSurvival(StudyData newRows, double time) =>
        ValueList.Of(_predictor.Value.Survival(newRows, time));

    /// <summary>The model, its coefficients and the warnings, as aligned text.</summary>
    public override string ToString()
    {
        string level = Phrases.Percent(ConfidenceLevel);
        var table = new TextTable(
            "", "Coefficient", "Std. error", "Hazard ratio", $"{level} lower", $"{level} upper", "p");
        foreach ((Effect coefficient, Effect ratio) in Coefficients.Zip(HazardRatios))
        {
            double[] numbers =
                [coefficient.Estimate, coefficient.StandardError, ratio.Estimate, ratio.Lower, ratio.Upper];
            table.Add([ratio.Name, .. numbers.Select(Phrases.Number), Phrases.PValue(ratio.PValue)]);
        }

        string counts =
            $"{Phrases.Count(RowCount, "row", "rows")}, {Phrases.Count(EventCount, "event", "events")} "
            + $"(status {EventValue})";
        string fit =
            $"Log likelihood {Phrases.Fixed(LogLikelihood, 2)}, concordance {Phrases.Fixed(Concordance, 3)}\n"
            + ProportionalHazards;
        return string.Join(
            "\n\n", [$"{Model}\n{counts}", table.ToText(), fit, .. Warnings.Select(warning => $"Warning {warning}")]);
    }
}
