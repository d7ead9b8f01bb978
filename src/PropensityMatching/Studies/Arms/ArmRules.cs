namespace PropensityMatching;

/// <summary>What does not go with three or more arms, because it gives them no one target population.</summary>
internal static class ArmRules
{
    private const string Wanted = "three or more arms";

    /// <exception cref="InvalidOperationException">The study does not serve three or more arms.</exception>
    public static void Validate(StudySettings study, bool hasOwnModel)
    {
        Adjustment adjustment = study.Adjustment;
        if (!adjustment.Traits.ServesManyArms)
        {
            throw AdjustmentCatalog.Refusal(adjustment.Traits, Wanted, traits => traits.ServesManyArms);
        }

        if (study.UsedPropensity.FirstOrDefault(model => model.Kind is ModelKind.Known or ModelKind.Probit) is { } odd)
        {
            throw Refusal($"A propensity from {odd}", "Use PropensityModel.Logistic, Lasso or Flexible.");
        }

        if (Array.Exists(study.UsedPrognostic, model => model.Kind == ModelKind.Known))
        {
            throw Refusal("PrognosticModel.Known", "Use a model that is fitted in each arm.");
        }

        if (adjustment.RestrictsMatches)
        {
            throw Refusal(
                "Matching with a caliper or with exact columns",
                "Each pair would keep other rows. Leave them out, or use Weighting with trimming or Estimand.Atm.");
        }

        if (adjustment.MostMatchesToTry is not null)
        {
            throw Refusal("WithChosenMatches", "Each pair would choose another number. State one.");
        }

        if (hasOwnModel)
        {
            throw Refusal(
                "A regression of the estimator's own, such as WithCovariates,",
                "Each pair would fit another. Use AugmentedWeighting, whose models all pairs share.");
        }
    }

    private static InvalidOperationException Refusal(string subject, string remedy) =>
        new($"{subject} does not go with {Wanted}. {remedy}");
}
