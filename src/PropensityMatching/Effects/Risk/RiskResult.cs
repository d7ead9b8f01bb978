using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// Each arm's risk of the event by stated times, with their differences and ratios. A risk is one minus the
/// Kaplan–Meier curve, or with competing events the Aalen–Johansen incidence. Every list has an item for each time.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record RiskResult : EffectResult, ISurvivalResult
{
    private static readonly Contrast FirstGap = Contrast.OfArms(ContrastScale.Identity);

    private readonly Deferred<SurvivalCurves> _curves;

    internal RiskResult(Inference inference, SurvivalAnalysis survival, double[] times)
        : base(inference, Describe(survival.FollowUp.Definition, times), FirstGap, survival.Counts)
    {
        // Time by time, since a variance keeps the terms of only the latest risk in each arm.
        Effect[][] byTime = [.. times.Select((time, index) => EffectsAt(inference, time, index))];
        Times = ValueList.Of(times);
        Effects = ValueList.Of(byTime.SelectMany(effects => effects));
        Differences = ValueList.Of(byTime.Select(effects => effects[0]));
        Ratios = ValueList.Of(byTime.Select(effects => effects[1]));
        Treated = ValueList.Of(byTime.Select(effects => effects[2]));
        Control = ValueList.Of(byTime.Select(effects => effects[3]));
        _curves = survival.DeferCurves();
    }

    /// <summary>The times, as they were stated.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>Treated minus control.</summary>
    public IReadOnlyList<Effect> Differences { get; }

    /// <summary>Treated over control. It has one finite limit at a time by which one arm has had no event.</summary>
    public IReadOnlyList<Effect> Ratios { get; }

    /// <summary>The risks under treatment. Unless events are few, their limits come from the log-log scale.</summary>
    public IReadOnlyList<Effect> Treated { get; }

    /// <summary>The risks under control.</summary>
    public IReadOnlyList<Effect> Control { get; }

    /// <summary>How many must be treated for one event fewer, or one more, by each time.</summary>
    public IReadOnlyList<NumberNeededToTreat> NumbersNeededToTreat =>
        ValueList.Of(Differences.Select(difference =>
            NumberNeededToTreat.Of(difference with { Estimate = Math.Clamp(difference.Estimate, -1, 1) })));

    /// <inheritdoc/>
    public SurvivalCounts Counts => SurvivalCounts!;

    /// <inheritdoc/>
    [JsonIgnore, IgnoreDataMember]
    public SurvivalCurves Curves => _curves.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects { get; }

    internal override IEnumerable<(string Label, string Text)> OwnFacts =>
        Times.Zip(NumbersNeededToTreat, (time, number) => ($"NNT at {Phrases.Exact(time)}", $"{number}"));

    private protected override ResultSummary WithOwnValues(ResultSummary summary) =>
        summary with { Times = Times };

    private static string Describe(FollowUp followUp, double[] times) =>
        $"{(followUp.HasCompetingEvents ? "cumulative incidence" : "risk")} at "
        + $"{Phrases.List(times.Select(Phrases.Exact))} of {followUp}";

    private static Effect[] EffectsAt(Inference inference, double time, int index)
    {
        int treated = (2 * index) + Cohort.Treated;
        int control = (2 * index) + Cohort.Control;
        string when = $"at {Phrases.Exact(time)}";
        Effect[] effects =
        [
            inference.Comparison($"Risk difference {when}", new Contrast(treated, control)),
            inference.RatioOf($"Risk ratio {when}", treated, control),
            inference.Level($"Treated risk {when}", treated, LimitScale.LogLogOfRisk),
            inference.Level($"Control risk {when}", control, LimitScale.LogLogOfRisk),
        ];
        return Array.ConvertAll(effects, effect => effect.At(time));
    }
}
