using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// Each arm's restricted mean survival time, with their difference and ratio. With competing events the means are the
/// times lost to the event.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record RestrictedMeanResult : EffectResult, ISurvivalResult
{
    private static readonly Contrast Gap = Contrast.OfArms(ContrastScale.Identity);

    private readonly Deferred<SurvivalCurves> _curves;
    private readonly Deferred<Sensitivity> _sensitivity;

    internal RestrictedMeanResult(Inference inference, SurvivalAnalysis survival, double tau)
        : base(inference, Describe(survival.FollowUp.Definition, tau), Gap, survival.Counts)
    {
        Tau = tau;
        IsTimeLost = survival.FollowUp.IsCompeting is not null;
        Difference = inference.Comparison(IsTimeLost ? "Difference in time lost" : "Difference", Gap);
        Ratio = inference.RatioOf("Ratio", Cohort.Treated, Cohort.Control);
        if (!IsTimeLost && !(Ratio.Estimate > 0 && double.IsFinite(Ratio.Estimate)))
        {
            throw new EstimationException(
                "An arm's restricted mean is not above zero. Check the follow-up times and the adjustment.");
        }

        Treated = inference.Level(IsTimeLost ? "Treated time lost" : "Treated mean", Cohort.Treated);
        Control = inference.Level(IsTimeLost ? "Control time lost" : "Control mean", Cohort.Control);
        double sumOfVariances = Math.Pow(Treated.StandardError, 2) + Math.Pow(Control.StandardError, 2);
        Covariance = (sumOfVariances - Math.Pow(Difference.StandardError, 2)) / 2;
        _curves = survival.DeferCurves();
        _sensitivity = new(() => Sensitivity.Of(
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
            Methods.ConfidenceLevel));
    }

    /// <summary>The horizon.</summary>
    public double Tau { get; }

    /// <summary>Whether events compete, so that the means are times lost to the event and not times survived.</summary>
    public bool IsTimeLost { get; }

    /// <summary>Treated minus control: the time gained by the horizon, or the extra time lost.</summary>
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
    [JsonIgnore, IgnoreDataMember]
    public Sensitivity Sensitivity => _sensitivity.Value;

    /// <inheritdoc/>
    public SurvivalCounts Counts => SurvivalCounts!;

    /// <inheritdoc/>
    [JsonIgnore, IgnoreDataMember]
    public SurvivalCurves Curves => _curves.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects => [Difference, Ratio, Treated, Control];

    private protected override ResultSummary WithOwnValues(ResultSummary summary) =>
        summary with { Tau = Tau, IsTimeLost = IsTimeLost, Covariance = Covariance };

    private static string Describe(FollowUp followUp, double tau) =>
        followUp.HasCompetingEvents
            ? $"restricted mean time lost by {Phrases.Exact(tau)} to {followUp}"
            : $"restricted mean of {followUp.TimeText} to {Phrases.Exact(tau)}, with event {followUp.EventText}"
                + followUp.OptionsText;
}
