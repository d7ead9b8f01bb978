using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The time by which a share of each arm has had the event, such as the median, with the difference.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record SurvivalTimeResult : EffectResult, ISurvivalResult
{
    private static readonly Contrast Gap = Contrast.OfArms(ContrastScale.Identity);

    private readonly Deferred<SurvivalCurves> _curves;

    internal SurvivalTimeResult(
        Inference inference, SurvivalAnalysis survival, double probability, CurveQuantile[] quantiles)
        : base(inference, Describe(survival.FollowUp.Definition, probability), Gap, survival.Counts)
    {
        Probability = probability;
        SurvivalCurves curves = survival.MakeCurves();
        _curves = new(() => curves);
        Treated = QuantileOf(inference, quantiles[Cohort.Treated], Cohort.Treated, "Treated");
        Control = QuantileOf(inference, quantiles[Cohort.Control], Cohort.Control, "Control");
        Difference = IsReached
            ? inference.Comparison("Difference", Gap)
            : SurvivalRules.WithoutInterval("Difference", EffectKeys.Difference, double.NaN);
    }

    /// <summary>The share that has had the event: 0.5 for the median.</summary>
    public double Probability { get; }

    /// <summary>Whether both arms reach that share within follow-up.</summary>
    public bool IsReached => !double.IsNaN(Treated.Estimate + Control.Estimate);

    /// <summary>Treated minus control; NaN unless both are reached.</summary>
    public Effect Difference { get; }

    /// <summary>
    /// The time under treatment; NaN if it is not reached. Its limits are the times at which those of the curve reach
    /// the share, and the upper is +∞ if that is beyond follow-up.
    /// </summary>
    public Effect Treated { get; }

    /// <summary>The time under control, in the same way.</summary>
    public Effect Control { get; }

    /// <inheritdoc/>
    public SurvivalCounts Counts => SurvivalCounts!;

    /// <inheritdoc/>
    [JsonIgnore, IgnoreDataMember]
    public SurvivalCurves Curves => _curves.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects => [Difference, Treated, Control];

    private protected override ResultSummary WithOwnValues(ResultSummary summary) =>
        summary with { Probability = Probability };

    private static string Describe(FollowUp followUp, double probability) =>
        $"{CurveQuantile.NameOf(probability)} time to {followUp}";

    private Effect QuantileOf(Inference inference, CurveQuantile quantile, int arm, string armName)
    {
        string name = $"{armName} {CurveQuantile.NameOf(Probability)}";
        Effect time = quantile.IsReached
            ? inference.Level(name, arm, LimitScale.Log)
            : SurvivalRules.WithoutInterval(name, EffectKeys.OfLevel(arm), double.NaN);
        if (!inference.Analysis.Variance.GivesIntervals)
        {
            return time;
        }

        // The curves do not show a bias correction, so their limits move with it.
        double correction = quantile.IsReached ? time.Estimate - quantile.Time : 0;
        return Curves[arm].WithInvertedLimits(time, Probability, correction);
    }
}
