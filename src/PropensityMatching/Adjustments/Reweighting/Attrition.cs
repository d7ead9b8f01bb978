namespace PropensityMatching;

/// <summary>See <see cref="Study.WithAttrition"/>.</summary>
internal sealed record Attrition(Formula Formula) : Reweighting(Formula)
{
    public override bool KeepsLostOutcomes => true;

    public override string Reference => Citations.SeamanWhite;

    public override string Description => $"weighted for attrition by a logistic model on {Formula.Text}";

    public override Options Declare(StoredSetting stored) =>
        stored.Declare(this, nameof(Attrition)).Given(nameof(Formula), Formula.Text);

    public override void Validate(string[] outcomes, bool isSurvival)
    {
        if (isSurvival || outcomes.Length == 0)
        {
            throw new InvalidOperationException(isSurvival
                ? "WithAttrition does not go with a time to an event. State drop-out with FollowUp.WithCensoring."
                : "WithAttrition weights for one outcome, so it serves only MeanDifference and QuantileDifference, "
                    + "fitted to the data. Their result has the sample.");
        }
    }

    public override ReweightingStep? Bind(FittedSample before, List<StudyWarning> warnings)
    {
        if (before.Cohort.HasOutcome is null)
        {
            warnings.Add(WarningCode.UnusedModel, "No outcome is missing, so the attrition model was not fitted.");
            return null;
        }

        return new AttritionFit(before, before.Cohort.DesignOf(Formula), full: null);
    }
}
