using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>Each arm's events per unit of person-time, with their difference and ratio.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record RateResult : EffectResult, ISurvivalResult
{
    private readonly Deferred<SurvivalCurves> _curves;

    internal RateResult(Inference inference, SurvivalAnalysis survival, double per)
        : base(
            inference,
            $"rate{RateEffects.Per(per)} of {survival.FollowUp.Definition}",
            RateEffects.Gap,
            survival.Counts)
    {
        Effects = RateEffects.Of(inference, per);
        RatesPer = per;
        _curves = survival.DeferCurves();
    }

    /// <summary>Treated minus control.</summary>
    public Effect Difference => Effects[0];

    /// <summary>Treated over control.</summary>
    public Effect Ratio => Effects[1];

    /// <summary>The rate under treatment. Unless events are few, its limits come from the log scale.</summary>
    public Effect Treated => Effects[2];

    /// <summary>The rate under control.</summary>
    public Effect Control => Effects[3];

    /// <summary>The person-time for which the rates and their difference are given.</summary>
    public double RatesPer { get; }

    /// <inheritdoc/>
    public SurvivalCounts Counts => SurvivalCounts!;

    /// <inheritdoc/>
    [JsonIgnore, IgnoreDataMember]
    public SurvivalCurves Curves => _curves.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects { get; }
}
