namespace PropensityMatching;

/// <summary>The advice that ends a warning. It names only what the study does not do already.</summary>
internal static class Remedies
{
    /// <summary>For a model that seems wrong.</summary>
    public static string ForImbalance(FittedSample fit)
    {
        StudySettings study = fit.Settings;
        bool findsPropensity = Array.Exists(study.UsedPropensity, model => model.Learning is { FindsForm: true });
        bool isOutcomeServed =
            Array.Exists(study.UsedPrognostic, model => model.IsCox || model.Learning is { FindsForm: true });
        if (study is { UsedPropensity: [{ Learning: not null }, ..], UsedPrognostic: [] })
        {
            return "A learned score can leave this. Add a prognostic model, with Adjustment.AugmentedWeighting.";
        }

        if (findsPropensity)
        {
            return isOutcomeServed
                ? $"A flexible score leaves this where the arms overlap little. {ForOverlap(study)}"
                : "Let PrognosticModel.Flexible find the outcome's form too.";
        }

        string revision = fit.Scores.Propensity is [{ HasEquations: true }, ..]
            ? "Add such terms to the score model"
            : "Revise the models or the adjustment";
        return $"{revision}, or let PropensityModel.Flexible find the score's form"
            + (isOutcomeServed
                ? "."
                : ": for a mean or a risk, with PrognosticModel.Flexible and Adjustment.AugmentedWeighting.");
    }

    /// <summary>For rows that have few counterparts in the other arm.</summary>
    public static string ForOverlap(StudySettings settings)
    {
        AdjustmentTraits traits = settings.Traits;
        string?[] options =
        [
            settings.Adjustment.UnsetRestriction,
            traits.Comparison == ArmComparison.Strata ? "more strata" : null,
            settings.Estimand.FollowsScore() ? "stricter rules for who enters the study"
            : traits.Estimands.Contains(Estimand.Ato) ? "overlap weights (Estimand.Ato)"
            : "overlap weights (Estimand.Ato) with Adjustment.Weighting",
        ];
        return $"Use {string.Join(", or ", options.OfType<string>())}.";
    }
}
