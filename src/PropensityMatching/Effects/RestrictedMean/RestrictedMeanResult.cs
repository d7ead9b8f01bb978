using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>Each arm's restricted mean survival time, with their difference and ratio.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record RestrictedMeanResult : EffectResult
{
    private static readonly Contrast Gap = Contrast.OfArms(ContrastScale.Identity);

    private readonly Lazy<SurvivalCurves> _curves;

    internal RestrictedMeanResult(Inference inference, FollowUpData followUp, double tau)
        : base(
            inference,
            $"restricted mean of {followUp.TimeColumn} to {Phrases.Exact(tau)}, with event {followUp.StatusColumn}",
            Gap)
    {
        Tau = tau;
        Difference = inference.Comparison("Difference", Gap);
        Ratio = inference.Ratio("Ratio", ContrastScale.Log)
            ?? throw new EstimationException(
                "An arm's restricted mean is not above zero. Check the follow-up times and the adjustment.");
        (Treated, Control) = (
            inference.Level("Treated mean", Cohort.Treated),
            inference.Level("Control mean", Cohort.Control));
        Covariance =
            (
                Math.Pow(Treated.StandardError, 2)
                + Math.Pow(Control.StandardError, 2)
                - Math.Pow(Difference.StandardError, 2)) / 2;
        FittedSample fit = inference.Analysis.Fit;
        _curves = new(() => new SurvivalCurves(fit, followUp, Methods.ConfidenceLevel));
        Sensitivity = Sensitivity.Of(
            new(
                Treated.Estimate,
                Treated.StandardError,
                Control.Estimate,
                Control.StandardError,
                Covariance,
                DegreesOfFreedom),
            Estimand switch
            {
                _ when inference.Analysis.Settings.Study.Traits.MakesMatchedSets => SensitivityTarget.MatchedSample,
                Estimand.Att => SensitivityTarget.Treated,
                Estimand.Atc => SensitivityTarget.Controls,
                _ => SensitivityTarget.Everyone,
            },
            Methods.ConfidenceLevel);
    }

    /// <summary>The horizon.</summary>
    public double Tau { get; }

    /// <summary>Treated minus control: the time gained by the horizon.</summary>
    public Effect Difference { get; }

    /// <summary>Treated over control.</summary>
    public Effect Ratio { get; }

    /// <summary>The restricted mean under treatment.</summary>
    public Effect Treated { get; }

    /// <summary>The restricted mean under control.</summary>
    public Effect Control { get; }

    /// <summary>The covariance of the two means.</summary>
    public double Covariance { get; }

    /// <summary>
    /// The bounds under hidden confounding: in the matched sample for pairs, and otherwise for the estimand.
    /// </summary>
    [JsonIgnore]
    public Sensitivity Sensitivity { get; }

    /// <summary>The adjusted survival curves, made when first read.</summary>
    [JsonIgnore]
    public SurvivalCurves Curves => _curves.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects => [Difference, Ratio, Treated, Control];
}
