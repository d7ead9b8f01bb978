using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>Each arm's mean outcome, with their difference.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record MeanDifferenceResult : EffectResult
{
    private static readonly Contrast Gap = Contrast.OfArms(ContrastScale.Identity);

    internal MeanDifferenceResult(Inference inference, bool isBinary)
        : base(inference, $"difference in mean {inference.Analysis.Settings.Responses[0]}", Gap)
    {
        Difference = inference.Comparison("Difference", Gap);
        RiskRatio = isBinary ? inference.Ratio("Risk ratio", Contrast.OfArms(ContrastScale.Log)) : null;
        OddsRatio = isBinary ? inference.Ratio("Odds ratio", Contrast.OfArms(ContrastScale.Logit)) : null;
        LimitScale scale = isBinary ? LimitScale.Proportion : LimitScale.Plain;
        Treated = inference.Level("Treated mean", Cohort.Treated, scale);
        Control = inference.Level("Control mean", Cohort.Control, scale);
        EValue = RiskRatio is null ? null : EValue.OfRiskRatio(RiskRatio);
        NumberNeededToTreat = isBinary && Math.Abs(Difference.Estimate) <= 1
            ? NumberNeededToTreat.Of(Difference)
            : null;
    }

    /// <summary>Treated minus control; for a 0/1 outcome, the risk difference.</summary>
    public Effect Difference { get; }

    /// <summary>The marginal risk ratio of a 0/1 outcome, if it has a logarithm or a limit; or null.</summary>
    public Effect? RiskRatio { get; }

    /// <summary>The marginal odds ratio of a 0/1 outcome, if it has a logarithm or a limit; or null.</summary>
    public Effect? OddsRatio { get; }

    /// <summary>
    /// How strong a hidden confounder must be to explain the risk ratio away; null without that ratio.
    /// </summary>
    public EValue? EValue { get; }

    /// <summary>One over the risk difference, with its interval; null unless the outcome is 0/1.</summary>
    public NumberNeededToTreat? NumberNeededToTreat { get; }

    /// <summary>The mean under treatment.</summary>
    public Effect Treated { get; }

    /// <summary>The mean under control.</summary>
    public Effect Control { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects =>
        [.. new[] { Difference, RiskRatio, OddsRatio, Treated, Control }.OfType<Effect>()];

    private protected override ResultSummary WithOwnValues(ResultSummary summary) => summary with { EValue = EValue };
}
