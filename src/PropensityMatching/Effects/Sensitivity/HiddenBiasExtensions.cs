namespace PropensityMatching;

/// <summary>Asks of a result how much hidden bias would overturn it.</summary>
public static class HiddenBiasExtensions
{
    /// <summary>
    /// Bounds the result's main effect under hidden bias: by Rosenbaum's model after matching into sets, and otherwise
    /// by the marginal sensitivity model.
    /// </summary>
    /// <exception cref="InvalidOperationException">The effect or the adjustment has no valid bound.</exception>
    public static HiddenBiasAnalysis HiddenBias(this EffectResult result) =>
        result.HiddenBias(Require.NotNull(result).Effects[0]);

    /// <summary>Bounds another of the result's comparisons, such as a ratio, or the risk at a later time.</summary>
    /// <param name="result">The result.</param>
    /// <param name="effect">One of its <see cref="EffectResult.Effects"/> that compares the arms.</param>
    /// <exception cref="ArgumentException">The effect is not the result's, or is one arm's value.</exception>
    /// <exception cref="InvalidOperationException">The effect or the adjustment has no valid bound.</exception>
    public static HiddenBiasAnalysis HiddenBias(this EffectResult result, Effect effect)
    {
        Require.NotNull(effect);
        Effect own = Require.NotNull(result).Effects.FirstOrDefault(effect.Equals)
            ?? throw new ArgumentException($"{Wording.Quote(effect.Name)} is not of this result.", nameof(effect));
        return EffectKeys.IsOfArm(own.Key)
            ? throw new ArgumentException($"{Wording.Quote(own.Name)} does not compare the arms.", nameof(effect))
            : new HiddenBiasAnalysis(new BiasModels(result, result.Inference, own).Choose());
    }
}
