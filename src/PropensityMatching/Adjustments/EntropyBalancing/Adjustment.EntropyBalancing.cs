namespace PropensityMatching;

public abstract partial class Adjustment
{
    /// <summary>
    /// Gives each reweighted arm exactly the target population's mean of every term, with weights as even as that
    /// allows (Hainmueller 2012). It needs no propensity model. To balance a spread too, add a square to the formula.
    /// </summary>
    /// <param name="formula">The covariates, as the right-hand side of an R formula.</param>
    /// <remarks>If no such weights exist, an <see cref="EstimationException"/> names the terms at fault.</remarks>
    public static EntropyBalancingAdjustment EntropyBalancing(string formula) => new(Formula.Parse(formula));
}
