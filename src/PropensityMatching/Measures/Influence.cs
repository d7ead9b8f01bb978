namespace PropensityMatching;

/// <summary>
/// The first-order error of one estimated value: Σ weight × <paramref name="Terms"/> + Σ target weight ×
/// <paramref name="TargetTerms"/>. This is all that an analytic variance needs to know of an effect.
/// </summary>
/// <param name="Terms">The derivative in each row's adjusted weight: H / A in Wang et al.</param>
/// <param name="TargetTerms">The derivative in each row's target weight, if the value reads those.</param>
/// <param name="ScoreTerms">The derivative in each row's propensity score, if the value reads it directly.</param>
internal sealed record Influence(double[] Terms, double[]? TargetTerms = null, double[]? ScoreTerms = null);
