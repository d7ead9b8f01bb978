using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>Each arm's events per unit of person-time, with their difference and ratio.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record RateResult : EffectResult, ISurvivalResult
{
    private static readonly Contrast Gap = Contrast.OfArms(ContrastScale.Identity);

    private readonly Deferred<SurvivalCurves> _curves;

    internal RateResult(Inference inference, SurvivalAnalysis survival)
        : base(inference, $"rate of {survival.FollowUp.Definition}", Gap, survival.Counts)
    {
        Difference = inference.Comparison("Rate difference", Gap);
        Ratio = inference.RatioOf("Rate ratio", Cohort.Treated, Cohort.Control);
        Treated = inference.Level("Treated rate", Cohort.Treated, LimitScale.Log);
        Control = inference.Level("Control rate", Cohort.Control, LimitScale.Log);
        _curves = survival.DeferCurves();
    }

    /// <summary>Treated minus control.</summary>
    public Effect Difference { get; }

    /// <summary>Treated over control.</summary>
    public Effect Ratio { get; }

    /// <summary>The rate under treatment. Its limits come from the log scale.</summary>
    public Effect Treated { get; }

    /// <summary>The rate under control.</summary>
    public Effect Control { get; }

    /// <inheritdoc/>
    public SurvivalCounts Counts => SurvivalCounts!;

    /// <inheritdoc/>
    [JsonIgnore, IgnoreDataMember]
    public SurvivalCurves Curves => _curves.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects => [Difference, Ratio, Treated, Control];
}
