using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>A hazard ratio, treated over control.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record HazardRatioResult : EffectResult, ISurvivalResult
{
    // Below this share of events, a hazard ratio is near the risk ratio (VanderWeele and Ding 2017).
    private const double RareShare = 0.15;

    private readonly Deferred<SurvivalCurves> _curves;
    private readonly Deferred<bool> _hasRareEvent;

    internal HazardRatioResult(
        Inference inference,
        SurvivalAnalysis survival,
        Effect logRatio,
        string description,
        HazardKind kind,
        bool isConditional,
        double proportionality)
        : base(inference, description, logRatio.Basis.Contrast!, survival.Counts)
    {
        IsConditional = isConditional;
        IsFineGray = kind != HazardKind.CauseSpecific;
        IsCauseSpecific = !IsFineGray && survival.FollowUp.IsCompeting is not null;
        ProportionalHazardsPValue = proportionality;
        LogHazardRatio = logRatio with { Key = EffectKeys.Log + EffectKeys.HazardRatio };
        HazardRatio = LogHazardRatio.Exponentiate(this switch
        {
            { IsFineGray: true } => "Fine–Gray hazard ratio",
            { IsCauseSpecific: true, IsConditional: true } => "Conditional cause-specific hazard ratio",
            { IsCauseSpecific: true } => "Cause-specific hazard ratio",
            { IsConditional: true } => "Conditional hazard ratio",
            _ => "Hazard ratio",
        });
        _curves = survival.DeferCurves();
        _hasRareEvent = new(() => IsRare(survival.Analysis.Sample.Weights, survival.FollowUp.Grid.IsEvent));
    }

    /// <summary>The hazard ratio.</summary>
    public Effect HazardRatio { get; }

    /// <summary>Its logarithm: the Cox coefficient of treatment.</summary>
    public Effect LogHazardRatio { get; }

    /// <summary>
    /// Whether the Cox model has covariates, so that the ratio is conditional on them and not marginal.
    /// </summary>
    public bool IsConditional { get; }

    /// <summary>Whether events compete, and the hazards are those among the rows that have had none.</summary>
    public bool IsCauseSpecific { get; }

    /// <summary>Whether events compete, and the hazards are Fine and Gray's.</summary>
    public bool IsFineGray { get; }

    /// <summary>
    /// The p-value of a score test for a trend in the hazard ratio over time, with the weights taken as fixed; NaN if
    /// all events fall at one time.
    /// </summary>
    public double ProportionalHazardsPValue { get; }

    /// <summary>The E-value. The outcome counts as rare if under 15% of the weighted rows have an event.</summary>
    public EValue EValue =>
        EValue.OfHazardRatio(HazardRatio, HasRareEvent);

    /// <inheritdoc/>
    public SurvivalCounts Counts => SurvivalCounts!;

    /// <inheritdoc/>
    [JsonIgnore, IgnoreDataMember]
    public SurvivalCurves Curves => _curves.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<Effect> Effects => [HazardRatio, LogHazardRatio];

    internal bool HasRareEvent => _hasRareEvent.Value;

    private protected override ResultSummary WithOwnValues(ResultSummary summary) =>
        summary with
        {
            EValue = EValue,
            IsConditional = IsConditional,
            IsCauseSpecific = IsCauseSpecific,
            IsFineGray = IsFineGray,
            ProportionalHazardsPValue = ProportionalHazardsPValue,
        };

    private static bool IsRare(double[] weights, bool[] isEvent) =>
        weights.Where((_, row) => isEvent[row]).Sum() < RareShare * Vectors.Sum(weights);
}
