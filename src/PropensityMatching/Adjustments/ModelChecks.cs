namespace PropensityMatching;

/// <summary>Checks that a study's estimand, survey and models suit its adjustment.</summary>
internal static class ModelChecks
{
    /// <exception cref="InvalidOperationException">The settings do not go together.</exception>
    public static void Validate(StudySettings settings)
    {
        AdjustmentTraits traits = settings.Traits;
        if (Array.IndexOf(traits.Estimands, settings.Estimand) < 0)
        {
            throw AdjustmentCatalog.Refusal(
                traits, $"Estimand.{settings.Estimand}", other => other.Estimands.Contains(settings.Estimand));
        }

        CheckCount(traits.Name, traits.Propensity, settings.Propensity.Length, "propensity", "WithPropensity");
        CheckCount(traits.Name, traits.Prognostic, settings.Prognostic.Length, "prognostic", "WithPrognostic");

        bool fitsScore = Array.Exists(settings.UsedPropensity, model => model.Formula is not null);
        if (settings.Survey is { WeightUse: not SurveyWeightUse.Weight } && !fitsScore)
        {
            throw new InvalidOperationException(
                "WithWeightInScore needs a propensity model that the adjustment fits. Leave it out.");
        }

        if (settings is { Frequencies: not null, Survey: { Clusters: null, ReplicateWeights: [] } })
        {
            throw new InvalidOperationException(
                "WithFrequencyWeights does not go with a survey whose rows are its sampling units. State the clusters "
                    + "or replicate weights, or give the data one row for each unit.");
        }

        settings.Adjustment.Validate(settings);
    }

    /// <exception cref="InvalidOperationException">Attrition is stated, and these outcomes cannot have it.</exception>
    public static void ValidateReweightings(StudySettings settings, string[] outcomes, bool isSurvival) =>
        Array.ForEach(settings.Reweightings, step => step.Validate(outcomes, isSurvival));

    public static void WarnOfUnusedModels(StudySettings settings, List<StudyWarning> warnings)
    {
        object[] unused =
        [
            .. settings.Traits.Propensity == ModelNeed.None ? settings.Propensity : [],
            .. settings.Traits.Prognostic == ModelNeed.None ? settings.Prognostic : [],
        ];
        if (unused.Length > 0)
        {
            warnings.Add(
                WarningCode.UnusedModel,
                $"This adjustment does not use the {string.Join(", nor the ", unused)}, except to list "
                    + "covariates for the balance table.");
        }
    }

    private static void CheckCount(string adjustment, ModelNeed need, int count, string kind, string method)
    {
        if (count == 0 && need is ModelNeed.One or ModelNeed.AtLeastOne)
        {
            throw new InvalidOperationException($"The adjustment {adjustment} needs a {kind} model. Call {method}.");
        }

        if (count > 1 && need == ModelNeed.One)
        {
            throw new InvalidOperationException(
                $"The adjustment {adjustment} takes one {kind} model, but the study has {count}. DoubleScore and "
                    + "MultiplyRobustWeighting take several.");
        }
    }
}
