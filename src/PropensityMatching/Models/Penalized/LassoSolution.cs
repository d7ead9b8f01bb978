namespace PropensityMatching;

/// <summary>A lasso's intercept, and the coefficients that are not zero, by the ids of their terms.</summary>
internal sealed record LassoSolution(double Intercept, (int Id, double Coefficient)[] Terms)
{
    /// <summary>This plus a multiple of another.</summary>
    public LassoSolution Plus(LassoSolution other, double multiple = 1) => new(
        Intercept + (multiple * other.Intercept),
        [
            .. from term in Terms.Concat(other.Terms.Select(term => (term.Id, multiple * term.Coefficient)))
               group term.Item2 by term.Id into coefficients
               select (coefficients.Key, coefficients.Sum()),
        ]);
}
