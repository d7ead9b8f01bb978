namespace PropensityMatching;

/// <summary>The advice that ends a warning. It names only what the study does not do already.</summary>
internal static class Remedies
{
    /// <summary>For a model that seems wrong.</summary>
    public static string ForImbalance(FittedSample fit) =>
        fit.Scores.Propensity is [{ Equations: not null }, ..]
            ? "Add such terms to the score model, or let PropensityModel.Flexible find its form."
            : "Revise the models or the adjustment.";

    /// <summary>For rows that have few counterparts in the other arm.</summary>
    public static string ForOverlap(StudySettings settings)
    {
        AdjustmentTraits traits = settings.Traits;
        string?[] options =
        [
            settings.Adjustment.UnsetRestriction,
            traits.Comparison == ArmComparison.Strata ? "more strata" : null,
            settings.Estimand == Estimand.Ato ? "stricter rules for who enters the study" : "overlap weights (Estimand.Ato)",
        ];
        return $"Use {string.Join(", or ", options.OfType<string>())}.";
    }
}
