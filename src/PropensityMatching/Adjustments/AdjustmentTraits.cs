namespace PropensityMatching;

/// <summary>
/// What an adjustment declares of itself. Effects and variance methods read these, and never the adjustment's type.
/// </summary>
/// <param name="Name">The factory on <see cref="Adjustment"/>, for messages.</param>
internal sealed record AdjustmentTraits(string Name)
{
    /// <summary>The estimands that it serves. The first is the default.</summary>
    public Estimand[] Estimands { get; init; } = [Estimand.Ate, Estimand.Att, Estimand.Atc];

    /// <summary>The estimands that it serves for a survival effect, if those are fewer.</summary>
    public Estimand[]? SurvivalEstimands { get; init; }

    public ModelNeed Propensity { get; init; }

    public ModelNeed Prognostic { get; init; }

    public ArmComparison Comparison { get; init; }

    /// <summary>How an effect must turn the weighted outcomes into an arm's value.</summary>
    public Averaging Averaging { get; init; }

    /// <summary>Whether a bias correction is made for survival effects too, or for the others only.</summary>
    public bool CorrectsSurvival { get; init; } = true;

    /// <summary>The degree of the polynomial in the matching variables.</summary>
    public int CorrectionDegree { get; init; } = 2;

    /// <summary>False when the row weights pass through as they are and no score is fitted.</summary>
    public bool EstimatesWeights { get; init; } = true;

    /// <summary>Whether every fitted step answers for its uncertainty, so that it can be linearized.</summary>
    public bool AnswersForSteps { get; init; } = true;

    /// <summary>Whether the weights are meant to balance the covariates, so that imbalance is a fault.</summary>
    public bool AimsAtBalance { get; init; } = true;

    /// <summary>Whether donors take their recipients' survey weights in place of their own.</summary>
    public bool InheritsWeights { get; init; }

    /// <summary>Whether the weights were made elsewhere, so that every variance takes them as fixed.</summary>
    public bool WeightsAreGiven { get; init; }

    /// <summary>Whether it can bring three or more arms to one target population, each arm by itself.</summary>
    public bool ServesManyArms { get; init; }

    /// <summary>
    /// Whether the rows are the clones of a trial, whose weights change over follow-up. It reviews those itself, and
    /// serves only the variance methods that can run over persons.
    /// </summary>
    public bool FollowsClones { get; init; }

    /// <summary>The paper to cite, if the method has one of its own.</summary>
    public string? Reference { get; init; }

    public bool IsSmooth => Comparison == ArmComparison.Smooth;

    public bool ReusesDonors => Comparison == ArmComparison.ReusedDonors;

    public bool MakesMatchedSets => Comparison is ArmComparison.MatchedSets or ArmComparison.FullSets;

    /// <summary>Whether a donor may stand for many rows, so that its weight is theirs and not its own.</summary>
    public bool HandsOverWeights => Comparison is ArmComparison.ReusedDonors or ArmComparison.FullSets;

    /// <summary>Whether it does anything about confounding.</summary>
    public bool Adjusts => EstimatesWeights || Averaging != Averaging.Normalized;

    /// <summary>Whether one propensity score is all that it fits.</summary>
    public bool UsesPropensityAlone => Propensity == ModelNeed.One && Prognostic == ModelNeed.None;

    /// <summary>Whether the estimated weights carry the whole adjustment, so that they can be taken as fixed.</summary>
    public bool CanFixWeights => EstimatesWeights && !ReusesDonors && Prognostic == ModelNeed.None;

    public Estimand[] EstimandsOf(bool isSurvival) => isSurvival ? SurvivalEstimands ?? Estimands : Estimands;

    public Averaging AveragingOf(bool isSurvival) =>
        Averaging == Averaging.BiasCorrected && isSurvival && !CorrectsSurvival ? Averaging.Normalized : Averaging;
}
