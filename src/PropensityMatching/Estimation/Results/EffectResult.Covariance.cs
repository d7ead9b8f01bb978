namespace PropensityMatching;

// How a result's effects vary together.
public abstract partial record EffectResult
{
    private readonly Deferred<Inference> _inference;

    internal Inference Inference => _inference.Value;

    /// <summary>
    /// The covariance of two of the result's estimates, such as the risks at two times. That of an effect with itself
    /// is its squared standard error, so a ratio's is by the delta method.
    /// </summary>
    /// <param name="firstKey">The <see cref="Effect.Key"/> of one effect.</param>
    /// <param name="secondKey">That of the other.</param>
    /// <returns>The covariance; NaN if either has no standard error.</returns>
    /// <exception cref="ArgumentException">The result has no effect with such a key.</exception>
    public double CovarianceOf(string firstKey, string secondKey)
    {
        Effect first = EffectWith(firstKey, nameof(firstKey));
        Effect second = EffectWith(secondKey, nameof(secondKey));
        double errors = first.StandardError * second.StandardError;
        return errors == 0 ? 0
            : SpreadOf(first) is null || SpreadOf(second) is null ? double.NaN
            : errors * _inference.Value.CorrelationOf(first.Basis.Contrast!, second.Basis.Contrast!);
    }

    /// <summary>
    /// The sampling variation of one of the effects, on the scale of its interval; null if it has none.
    /// </summary>
    internal Spread? SpreadOf(Effect effect) =>
        effect.Basis.Contrast is Contrast contrast && double.IsFinite(effect.StandardError)
            ? _inference.Value.SpreadOf(contrast)
            : null;

    private Effect EffectWith(string key, string parameter) =>
        Effects.FirstOrDefault(effect => effect.Key == key)
        ?? throw new ArgumentException(
            $"The result has no effect with the key '{key}'. Its keys are "
                + $"{string.Join(", ", Effects.Select(effect => effect.Key))}.",
            parameter);
}
