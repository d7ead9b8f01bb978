namespace PropensityMatching;

/// <summary>Checks that a study states the models that its adjustment needs.</summary>
internal static class ModelChecks
{
    /// <exception cref="InvalidOperationException">The settings do not go together.</exception>
    public static void Validate(StudySettings settings)
    {
        string name = Combination.RuleOf(settings).Name;
        Adjustment adjustment = settings.Adjustment;
        Check(name, adjustment.PropensityNeed, settings.Propensity.Length, "propensity", nameof(Study.WithPropensity));
        Check(name, adjustment.PrognosticNeed, settings.Prognostic.Length, "prognostic", nameof(Study.WithPrognostic));
        if (adjustment.PropensityNeed == ModelNeed.Any && settings.Propensity.Length + settings.Prognostic.Length == 0)
        {
            throw new InvalidOperationException(
                $"The adjustment {name} needs a model. Call WithPropensity or WithPrognostic.");
        }

        if (
            adjustment.Kind == AdjustmentKind.MultiplyRobustWeighting
            && Array.Exists(settings.Prognostic, model => model.IsCox))
        {
            throw new InvalidOperationException(
                $"The adjustment {name} balances predicted outcomes, which a Cox model does not give.");
        }

        bool fitsScore =
            adjustment.PropensityNeed != ModelNeed.None
            && Array.Exists(settings.Propensity, model => model.Formula is not null);
        if (settings.Survey is { WeightUse: not SurveyWeightUse.Weight } && !fitsScore)
        {
            throw new InvalidOperationException(
                "WithWeightInScore needs a propensity model that the adjustment fits. Leave it out.");
        }

        if (adjustment.InheritsWeights && settings.Survey?.Weight is null)
        {
            throw new InvalidOperationException(
                "WithInheritedWeights needs survey weights. Call WithSurvey, or leave it out.");
        }

        if (adjustment is WeightingAdjustment { IsNormalized: false } && settings.Estimand == Estimand.Ato)
        {
            throw new InvalidOperationException(
                "Overlap weights are always normalized. Leave out WithoutNormalization.");
        }
    }

    /// <summary>Checks what an effect asks of the prognostic models and the weights.</summary>
    /// <exception cref="InvalidOperationException">The settings do not suit the effect.</exception>
    public static void Validate(StudySettings settings, string[] responses)
    {
        bool isSurvival = responses.Length == 2;
        if (isSurvival && settings.Adjustment is WeightingAdjustment { IsNormalized: false })
        {
            throw new InvalidOperationException(
                "WithoutNormalization serves only MeanDifference and QuantileDifference.");
        }

        // Matching only needs scores that sort the rows well, whereas augmentation takes their predictions at face
        // value.
        if (
            settings.Adjustment.Kind == AdjustmentKind.AugmentedWeighting
            && settings.Prognostic[0] is var model
            && (isSurvival || model.Formula is not null)
            && !model.Responses.SequenceEqual(responses, StringComparer.OrdinalIgnoreCase))
        {
            throw new InvalidOperationException(
                $"Augmented weighting needs {(isSurvival ? "a Cox model" : "a model")} of "
                    + $"{Phrases.Names(responses)}, but the study has: {model}.");
        }
    }

    public static void WarnOfUnusedModels(StudySettings settings, List<StudyWarning> warnings)
    {
        object[] unused =
        [
            .. settings.Adjustment.PropensityNeed == ModelNeed.None ? settings.Propensity : [],
            .. settings.Adjustment.PrognosticNeed == ModelNeed.None ? settings.Prognostic : [],
        ];
        if (unused.Length > 0)
        {
            warnings.Add(
                WarningCode.UnusedModel,
                $"This adjustment does not use the {string.Join(", nor the ", unused)}, except to list "
                    + "covariates for the balance table.");
        }
    }

    private static void Check(string adjustment, ModelNeed need, int count, string kind, string method)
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
