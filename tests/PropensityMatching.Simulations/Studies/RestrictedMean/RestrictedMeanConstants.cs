namespace PropensityMatching.Simulations;

/// <summary>The constants of the generator on which the paper contradicts itself.</summary>
/// <param name="Suffix">What they add to a scenario's name.</param>
/// <param name="Intercept">The intercept of the score model.</param>
/// <param name="Scale">What multiplies the covariates' printed log hazard ratios.</param>
/// <param name="Shift">What is added to the log hazard.</param>
/// <param name="PutsBinaryFirst">Whether x1 to x5 are the binary covariates, and not the odd ones.</param>
internal sealed record RestrictedMeanConstants(
    string Suffix, double Intercept, double Scale = 1, double Shift = 0, bool PutsBinaryFirst = false)
{
    public static readonly RestrictedMeanConstants Printed = new("", -1.95);

    // Checks/restricted-mean-constants.R solves these two for the shares that the paper states. They serve only as
    // evidence about marked cells.
    public static readonly RestrictedMeanConstants Rescaled = new(" rescaled", -2.382, 1.179, -1.329);
    public static readonly RestrictedMeanConstants Reordered = new(" reordered", -2.186, PutsBinaryFirst: true);
}
