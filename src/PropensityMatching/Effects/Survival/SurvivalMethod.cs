namespace PropensityMatching;

/// <summary>
/// How an adjustment turns follow-up into survival effects. This one reads them from the weighted curves, and the
/// others bring in a model of the outcome.
/// </summary>
internal class SurvivalMethod
{
    private static readonly SurvivalMethod Weighted = new();

    /// <summary>The covariates of the adjustment's own model of the outcome; null if it has none.</summary>
    public virtual Formula? OutcomeModel => null;

    /// <summary>Whether that model's own hazard ratio is the effect, which is then conditional.</summary>
    public virtual bool IsConditional => false;

    /// <summary>Whether every event in its risk tables is a row's, as Efron's rule needs.</summary>
    public virtual bool HasEventRows => true;

    public virtual bool TakesCensoringWeights => true;

    public static SurvivalMethod Of(EstimatorSettings settings) => settings.Averaging switch
    {
        Averaging.Augmented => new AugmentedSurvival(settings.Study.Prognostic[0]),
        Averaging.OutcomeRegression => new RegressionSurvival(settings.Study.Adjustment.Covariates!),
        _ => settings.Regression is null ? Weighted : new RegressionSurvival(settings.Regression.Covariates!),
    };

    /// <summary>The curves that the result shows.</summary>
    public virtual ArmCurves CurvesOf(SurvivalAnalysis survival) => survival.Curves;

    /// <summary>The control arm's risk and the treated arm's, at each time in turn.</summary>
    public virtual EffectMeasure Risks(SurvivalAnalysis survival, double[] times) => new CurveMeasure(
        survival.Analysis.Fit,
        survival.EstimatedCurves,
        [.. times.Select(survival.FollowUp.CountThrough).SelectMany(CurveReading.RiskInBothArms)]);

    public virtual EffectMeasure RestrictedMeans(SurvivalAnalysis survival, double tau) =>
        new RestrictedMeanMeasure(survival.Analysis.Fit, survival.EstimatedCurves, tau);

    /// <summary>Warns of drop-out that the method does not allow for.</summary>
    public virtual void CheckDropOut(SurvivalAnalysis survival) =>
        DropOutChecks.WarnIfInformative(survival, allowedFor: []);
}
