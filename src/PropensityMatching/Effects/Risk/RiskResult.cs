using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// Each arm's risk of the event by stated times, with their differences and ratios. A risk is one minus the Kaplan–Meier
/// curve, or with competing events the Aalen–Johansen incidence. Every list has an item for each time.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record RiskResult : EffectResult, ISurvivalResult
{
    private readonly Deferred<SurvivalCounts> _counts;
    private readonly Deferred<SurvivalCurves> _curves;

    internal RiskResult(Inference inference, SurvivalAnalysis survival, double[] times)
        : base(inference, Describe(survival.FollowUp.Definition, times), Contrast.OfArms(ContrastScale.Identity))
    {
        ValueList<Effect> AtEachTime(string name, Func<string, int, int, Effect> estimate) =>
            ValueList.Of(times.Select((time, index) =>
                estimate($"{name} at {Phrases.Exact(time)}", (2 * index) + Cohort.Treated, (2 * index) + Cohort.Control)));

        Times = ValueList.Of(times);
        Differences = AtEachTime(
            "Risk difference", (name, treated, control) => inference.Comparison(name, new Contrast(treated, control)));
        Ratios = AtEachTime("Risk ratio", inference.RatioOf);
        Treated = AtEachTime("Treated risk", (name, treated, _) => RiskOf(inference, name, treated));
        Control = AtEachTime("Control risk", (name, _, control) => RiskOf(inference, name, control));
        _counts = survival.Counts;
        _curves = survival.DeferCurves();
    }

    /// <summary>The times, as they were stated.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>Treated minus control.</summary>
    public IReadOnlyList<Effect> Differences { get; }

    /// <summary>Treated over control. It has no interval at a time by which an arm has had no event.</summary>
    public IReadOnlyList<Effect> Ratios { get; }

    /// <summary>The risks under treatment. Like a curve's, their limits come from the log-log scale.</summary>
    public IReadOnlyList<Effect> Treated { get; }

    /// <summary>The risks under control.</summary>
    public IReadOnlyList<Effect> Control { get; }

    /// <summary>How many must be treated for one event fewer, or one more, by each time.</summary>
    public IReadOnlyList<NumberNeededToTreat> NumbersNeededToTreat =>
        ValueList.Of(Differences.Select(difference =>
            NumberNeededToTreat.Of(difference with { Estimate = Math.Clamp(difference.Estimate, -1, 1) })));

    /// <inheritdoc/>
    public SurvivalCounts Counts => _counts.Value;

    /// <inheritdoc/>
    [JsonIgnore, IgnoreDataMember]
    public SurvivalCurves Curves => _curves.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects =>
        [.. Differences.SelectMany((difference, time) => new[] { difference, Ratios[time], Treated[time], Control[time] })];

    private protected override ResultSummary WithOwnValues(ResultSummary summary) =>
        summary with { Times = Times };

    private static string Describe(FollowUp followUp, double[] times) =>
        $"{(followUp.HasCompetingEvents ? "cumulative incidence" : "risk")} at "
        + $"{Phrases.List(times.Select(Phrases.Exact))} of {followUp}";

    private static Effect RiskOf(Inference inference, string name, int value)
    {
        Effect risk = inference.Level(name, value);
        if (inference.Analysis.Variance.UsesPercentiles || risk.Estimate is not (> 0 and < 1))
        {
            return risk;
        }

        var point = SurvivalPoint.Of(0, 1 - risk.Estimate, Math.Pow(risk.StandardError, 2), inference.CriticalValue(risk));
        return risk with { Lower = point.RiskLower, Upper = point.RiskUpper };
    }
}
