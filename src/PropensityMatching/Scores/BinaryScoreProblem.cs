namespace PropensityMatching;

/// <summary>A logistic or probit model to be fitted: a propensity model, or the prognostic model of one arm.</summary>
internal sealed record BinaryScoreProblem(ModelDesign Design, BinaryFamily Family, double[] Response, int? Arm);
