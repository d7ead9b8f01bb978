namespace PropensityMatching;

/// <summary>
/// How one estimated value moves with what it reads. This is all that an analytic variance needs to know of an effect.
/// The arrays are new, and whoever asked for them may overwrite them.
/// </summary>
/// <param name="Terms">The derivative in each row's adjusted weight: H / A in Wang et al.</param>
/// <param name="TargetTerms">The derivative in each row's target weight, if the value reads those.</param>
internal sealed record Influence(double[] Terms, double[]? TargetTerms = null)
{
    /// <summary>
    /// The derivatives in the outputs of any other fitted step: scores, predictions, censoring weights.
    /// </summary>
    public Dependence[] Others { get; init; } = [];
}
