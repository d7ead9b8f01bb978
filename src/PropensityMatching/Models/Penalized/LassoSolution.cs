namespace PropensityMatching;

/// <summary>A lasso's intercept, and the coefficients that are not zero, by the ids of their terms.</summary>
internal sealed record LassoSolution(double Intercept, (int Id, double Coefficient)[] Terms);
