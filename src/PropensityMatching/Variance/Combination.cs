namespace PropensityMatching;

/// <summary>
/// An adjustment, an effect and a kind of sampling, checked against the <see cref="CombinationTable"/>.
/// </summary>
internal sealed record Combination(AdjustmentKind Adjustment, EffectKind Effect, Sampling Sampling)
{
    public VarianceRule[] Rules =>
        Array.FindAll(CombinationTable.Variances, rule =>
            rule.Adjustments.Contains(Adjustment) && rule.Effects.Contains(Effect) && rule.Samplings.Contains(Sampling)
        );

    public VarianceMethod? Default => Array.Find(Rules, rule => rule.Doubt is null)?.Method;

    /// <exception cref="InvalidOperationException">The adjustment does not serve the effect.</exception>
    public static Combination Of(StudySettings settings, EffectKind effect)
    {
        AdjustmentRule rule = RuleOf(settings);
        if (!rule.Effects.Contains(effect))
        {
            throw Refusal(rule, $"{effect}", string.Join(", ", rule.Effects), other => other.Effects.Contains(effect));
        }

        return new Combination(
            rule.Kind,
            effect,
            settings.Survey switch
            {
                null => Sampling.NoSurvey,
                { ReplicateWeights: [] } => Sampling.Clusters,
                { ReplicatesAreJackknife: true } => Sampling.JackknifeWeights,
                _ => Sampling.OtherWeights,
            });
    }

    /// <exception cref="InvalidOperationException">
    /// The adjustment does not serve the estimand or the survey.
    /// </exception>
    public static AdjustmentRule RuleOf(StudySettings settings)
    {
        AdjustmentRule rule = Array.Find(CombinationTable.Adjustments, rule => rule.Kind == settings.Adjustment.Kind)!;
        if (!rule.Estimands.Contains(settings.Estimand))
        {
            throw Refusal(rule, $"Estimand.{settings.Estimand}", string.Join(", ", rule.Estimands), other =>
                other.Estimands.Contains(settings.Estimand));
        }

        return settings.Survey is null || rule.TakesSurveys
            ? rule
            : throw Refusal(rule, "a survey design", "independent rows only", other => other.TakesSurveys);
    }

    /// <summary>Why the method is doubtful here; null if it is sound.</summary>
    /// <exception cref="InvalidOperationException">The method does not apply.</exception>
    public string? DoubtAbout(VarianceMethod method, StudySettings settings)
    {
        if (method.Kind == VarianceKind.None)
        {
            return null;
        }

        VarianceRule rule = Array.Find(Rules, rule => rule.Allows(method))
            ?? throw new InvalidOperationException(
                $"VarianceMethod.{VarianceRule.NameOf(method)} does not apply to {this}. {Advice()}");
        if (
            method is AsymptoticVariance { IsPublishedForm: true }
            && (Adjustment, settings.Estimand) != (AdjustmentKind.NearestNeighbor, Estimand.Ate))
        {
            throw new InvalidOperationException(
                "The published form of VarianceMethod.Asymptotic serves only the ATE after "
                    + $"Adjustment.NearestNeighbor. {Advice()}");
        }

        if (method is AsymptoticVariance { IsForSmallSamples: true } && Sampling != Sampling.NoSurvey)
        {
            throw new InvalidOperationException(
                $"A survey has its own degrees of freedom, so leave out WithSmallSampleCorrection. {Advice()}");
        }

        bool scoresAreKnown = Array.TrueForAll(settings.Propensity, model => model.Formula is null);
        return rule.Doubt is null || (rule.Doubt == CombinationTable.TakesScoreAsKnown && scoresAreKnown)
            ? null
            : $"VarianceMethod.{rule.Name} {rule.Doubt}. {Advice()}";
    }

    /// <exception cref="InvalidOperationException">No method is sound here.</exception>
    public VarianceMethod RequireDefault() =>
        Default
        ?? throw new InvalidOperationException(
            $"No variance method is valid for {this}. State clusters or bootstrap weights, or use VarianceMethod.None."
        );

    public override string ToString() =>
        $"{Effect} after the adjustment {Adjustment}"
        + Sampling switch
        {
            Sampling.NoSurvey => "",
            Sampling.Clusters => " in a survey",
            Sampling.JackknifeWeights => " with jackknife weights",
            _ => " with replicate weights",
        };

    private static InvalidOperationException Refusal(
        AdjustmentRule rule,
        string wanted,
        string served,
        Func<AdjustmentRule, bool> serves) =>
        new(
            $"The adjustment {rule.Name} does not go with {wanted}; it serves {served}. Valid adjustments for "
                + $"{wanted}: "
                + $"{string.Join(", ", CombinationTable.Adjustments.Where(serves).Select(other => other.Name))}.");

    private string Advice()
    {
        IEnumerable<string> sound = Rules.Where(rule => rule.Doubt is null).Select(rule => rule.Name).Distinct();
        return $"Valid here: {string.Join(", ", sound.Append("None"))}.";
    }
}
