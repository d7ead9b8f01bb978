namespace PropensityMatching;

/// <summary>The advice that ends a warning. It names only what the study does not do already.</summary>
internal static class Remedies
{
    /// <summary>For a model that seems wrong.</summary>
    public static string ForImbalance(FittedSample fit)
    {
        StudySettings study = fit.Settings;
        bool findsPropensity = Array.Exists(study.UsedPropensity, model => model.Learning is { FindsForm: true });
        bool findsOutcome = Array.Exists(study.UsedPrognostic, model => model.Learning is { FindsForm: true });
        bool hasCoxModel = Array.Exists(study.UsedPrognostic, model => model.IsCox);
        if (!findsPropensity)
        {
            string revision = fit.Scores.Propensity is [{ HasEquations: true }, ..]
                ? "Add such terms to the score model"
                : "Revise the models or the adjustment";
            return $"{revision}, or let PropensityModel.Flexible find the score's form"
                + (findsOutcome || hasCoxModel
                    ? "."
                    : ": for a mean or a risk, with PrognosticModel.Flexible and Adjustment.AugmentedWeighting.");
        }

        return findsOutcome || hasCoxModel
            ? $"A flexible score leaves this where the arms overlap little. {ForOverlap(study)}"
            : "A flexible score alone is shrunk too far to balance them. State the terms in a logistic model or, for "
                + "a mean or a risk, use PrognosticModel.Flexible with Adjustment.AugmentedWeighting.";
    }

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
