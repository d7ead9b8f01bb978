namespace PropensityMatching;

/// <summary>Survival effects from the curves that a prognostic model augments.</summary>
internal sealed class AugmentedSurvival(PrognosticModel model) : SurvivalMethod
{
    public override Formula? OutcomeModel => model.Formula;

    public override bool HasEventRows => false;

    public override ArmCurves CurvesOf(SurvivalAnalysis survival) => AugmentedCurves.Of(survival);

    public override void CheckDropOut(SurvivalAnalysis survival) =>
        DropOutChecks.WarnIfInformative(survival, survival.Analysis.Cohort.DesignOf(model.Formula!).Names);
}
