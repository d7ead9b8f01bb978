namespace PropensityMatching;

/// <summary>
/// An adjustment, an effect and a kind of sampling, known by their traits. Each variance method judges it for itself,
/// and the valid methods, the default and the table in the manual all follow from those verdicts.
/// </summary>
internal sealed record Combination(AdjustmentTraits Adjustment, EffectTraits Effect, Sampling Sampling)
{
    public Estimand Estimand { get; init; }

    /// <summary>Whether the propensity scores are given or learned, so that every method takes them as known.</summary>
    public bool ScoresAreGiven { get; init; }

    public Averaging Averaging => Adjustment.AveragingOf(Effect.IsSurvival);

    public bool IsCohort => Sampling == Sampling.NoSurvey;

    /// <summary>Whether the sampling units are known, so that they can be dropped or redrawn.</summary>
    public bool KnowsUnits => Sampling is Sampling.NoSurvey or Sampling.Clusters;

    /// <summary>Whether the estimate is a smooth function of the row weights, as a jackknife needs.</summary>
    public bool IsSmooth => Adjustment.IsSmooth && Effect.IsSmooth;

    /// <summary>Whether every step from the row weights to the effect has a derivative, and gives it.</summary>
    public bool CanBeLinearized => Adjustment is { IsSmooth: true, AnswersForSteps: true } && Effect.HasInfluence;

    /// <summary>
    /// Whether the influence serves a default. That of a quantile rests on an estimated density, so replicates are
    /// preferred, unless each would refit an outcome model.
    /// </summary>
    public bool PrefersInfluence => Effect.IsSmooth || Averaging == Averaging.Augmented;

    /// <summary>The valid methods, the default first.</summary>
    public IEnumerable<VarianceMethod> Valid =>
        VarianceMethod.Catalog
            .Where(method => VerdictOn(method) is { Caveat: null })
            .OrderByDescending(method => VerdictOn(method)!.Preference);

    /// <summary>
    /// The method with the strongest claim, with the options that suit it here; null if none has one.
    /// </summary>
    public VarianceMethod? Default
    {
        get
        {
            if (Effect.MayJump)
            {
                return (this with { Effect = Effect with { IsSmooth = false, MayJump = false } }).Default;
            }

            VarianceMethod? best = null;
            Preference strongest = Preference.OnRequest;
            foreach (VarianceMethod method in VarianceMethod.Catalog)
            {
                if (VerdictOn(method) is { Preference: var claim } && claim > strongest)
                {
                    best = method;
                    strongest = claim;
                }
            }

            return best?.AsDefaultFor(this);
        }
    }

    /// <exception cref="InvalidOperationException">The adjustment does not serve the effect.</exception>
    public static Combination Of(StudySettings settings, EffectTraits effect)
    {
        if (!effect.Serves(settings.Traits))
        {
            throw AdjustmentCatalog.Refusal(settings.Traits, effect.Name, effect.Serves);
        }

        PropensityModel[] propensity = settings.UsedPropensity;
        return new Combination(settings.Traits, effect, SamplingOf(settings.Survey))
        {
            Estimand = settings.Estimand,
            ScoresAreGiven = propensity.Length == 0
                ? settings.Traits.WeightsAreGiven
                : Array.TrueForAll(propensity, model => model.Formula is null || model.Learning is not null),
        };
    }

    /// <summary>The warning with which a stated method runs here; null if it is valid.</summary>
    /// <exception cref="InvalidOperationException">The method does not apply.</exception>
    public string? CaveatAbout(VarianceMethod method)
    {
        Suitability verdict = VerdictOn(method)
            ?? throw new InvalidOperationException(
                $"VarianceMethod.{method.Name} does not apply to {this}. {Advice()}");
        if (method.ObjectionTo(this) is string objection)
        {
            throw new InvalidOperationException($"{objection} {Advice()}");
        }

        bool isValid = verdict.Caveat is null || (verdict == Suitability.TakesScoreAsKnown && ScoresAreGiven);
        return isValid ? null : $"VarianceMethod.{method.Name} {verdict.Caveat}. {Advice()}";
    }

    /// <exception cref="InvalidOperationException">No method is valid here.</exception>
    public VarianceMethod RequireDefault() =>
        Default
        ?? throw new InvalidOperationException(
            $"No variance method is valid by default for {this}. State clusters or bootstrap weights. {Advice()}");

    public override string ToString() =>
        $"{Effect.Name} after the adjustment {Adjustment.Name}"
        + Sampling switch
        {
            Sampling.NoSurvey => "",
            Sampling.Clusters => " in a survey",
            Sampling.JackknifeWeights => " with jackknife weights",
            _ => " with replicate weights",
        };

    private static Sampling SamplingOf(SurveyDesign? survey) =>
        survey switch
        {
            null => Sampling.NoSurvey,
            { ReplicateWeights: [] } => Sampling.Clusters,
            { ReplicatesAreJackknife: true } => Sampling.JackknifeWeights,
            _ => Sampling.OtherWeights,
        };

    private Suitability? VerdictOn(VarianceMethod method) =>
        Adjustment.FollowsClones && !method.RunsOverOwnUnits ? null : method.Judge(this);

    private string Advice() => $"Valid here: {string.Join(", ", Valid.Select(method => method.Name).Append("None"))}.";
}
