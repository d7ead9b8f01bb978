namespace PropensityMatching;

/// <summary>What an effect declares of itself, from which its valid adjustments and variances follow.</summary>
/// <param name="Name">The method of <see cref="Study"/>, for messages.</param>
internal sealed record EffectTraits(string Name)
{
    /// <summary>The ways of averaging that it serves, besides normalized weights and their bias correction.</summary>
    public Averaging[] OtherAveragings { get; init; } = [];

    /// <summary>False for an effect that jumps as the weights change, such as a quantile: no jackknife holds.</summary>
    public bool IsSmooth { get; init; } = true;

    /// <summary>
    /// Whether the measure gives its influence. Without it, only engines that resample weights serve.
    /// </summary>
    public bool HasInfluence { get; init; } = true;

    /// <summary>Whether the measure takes off the bias of matching by itself, without needing its influence.</summary>
    public bool CorrectsOwnBias { get; init; }

    /// <summary>Whether only the caller knows if it is smooth. A jackknife then serves, but never by default.</summary>
    public bool MayJump { get; init; }

    /// <summary>Whether it averages a regression's predictions, so that it is no function of the arms alone.</summary>
    public bool RegressesInSample { get; init; }

    public bool CanCorrectBias => !RegressesInSample && (HasInfluence || CorrectsOwnBias);

    public bool IsSurvival { get; init; }

    /// <summary>Whether it is read off each arm's curve of survival or of incidence.</summary>
    public bool ReadsCurves { get; init; }

    /// <summary>
    /// Whether the measure gives the forms of its influence that Murray's and Hosmer's variances need.
    /// </summary>
    public bool HasPairedCurves { get; init; }

    /// <summary>The paper to cite for this effect after an adjustment, if there is one.</summary>
    public Func<AdjustmentTraits, string?> Reference { get; init; } = _ => null;

    public bool Serves(AdjustmentTraits adjustment) =>
        adjustment.Averaging switch
        {
            Averaging.Normalized => true,
            Averaging.BiasCorrected => CanCorrectBias,
            _ => Array.IndexOf(OtherAveragings, adjustment.Averaging) >= 0,
        };
}
