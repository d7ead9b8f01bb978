using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>A hazard ratio, treated over control.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record HazardRatioResult : EffectResult
{
    // Below this share of events, a hazard ratio is near the risk ratio (VanderWeele and Ding 2017).
    private const double RareShare = 0.15;

    private static readonly Contrast Coefficient = new(0);

    private readonly Lazy<SurvivalCurves> _curves;
    private readonly Lazy<EValue> _eValue;

    internal HazardRatioResult(
        Inference inference,
        FollowUpData followUp,
        CoxTies ties,
        Formula? covariates,
        double proportionality)
        : base(inference, Describe(followUp, ties, covariates), Coefficient)
    {
        (IsConditional, ProportionalHazardsPValue) = (covariates is not null, proportionality);
        LogHazardRatio = inference.Comparison("Log hazard ratio", Coefficient);
        HazardRatio = LogHazardRatio.Exponentiate(IsConditional ? "Conditional hazard ratio" : "Hazard ratio");
        SampleWeights sample = inference.Analysis.Sample;
        FittedSample fit = inference.Analysis.Fit;
        _curves = new(() => new SurvivalCurves(fit, followUp, Methods.ConfidenceLevel));
        _eValue = new(() =>
            EValue.OfHazardRatio(HazardRatio.Estimate, HazardRatio.Lower, HazardRatio.Upper, IsRare(sample, followUp)));
    }

    /// <summary>The hazard ratio.</summary>
    public Effect HazardRatio { get; }

    /// <summary>Its logarithm: the Cox coefficient of treatment.</summary>
    public Effect LogHazardRatio { get; }

    /// <summary>
    /// Whether the Cox model has covariates, so that the ratio is conditional on them and not marginal.
    /// </summary>
    public bool IsConditional { get; }

    /// <summary>
    /// The p-value of a score test for a trend in the hazard ratio over time, with the weights taken as fixed; NaN if
    /// all events fall at one time.
    /// </summary>
    public double ProportionalHazardsPValue { get; }

    /// <summary>The E-value. The outcome counts as rare if under 15% of the weighted rows have an event.</summary>
    public EValue EValue => _eValue.Value;

    /// <summary>The adjusted survival curves, made when first read.</summary>
    [JsonIgnore]
    public SurvivalCurves Curves => _curves.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects => [HazardRatio, LogHazardRatio];

    private static string Describe(FollowUpData followUp, CoxTies ties, Formula? covariates) =>
        (covariates is null ? "marginal hazard ratio" : $"hazard ratio, conditional on {covariates.Text},")
        + $" of {followUp.StatusColumn} over {followUp.TimeColumn}, {ties} ties";

    private static bool IsRare(SampleWeights sample, FollowUpData followUp) =>
        sample.Weights.Where((_, row) => followUp.Grid.IsEvent[row]).Sum() < RareShare * Vectors.Sum(sample.Weights);
}
