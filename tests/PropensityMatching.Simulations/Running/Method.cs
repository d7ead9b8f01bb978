namespace PropensityMatching.Simulations;

/// <summary>An estimator with its variance method.</summary>
/// <param name="Name">Unique in its scenario, and without commas.</param>
/// <param name="Samples">The number of samples to fit, unless the command line states another.</param>
/// <param name="Truth">The value that it should estimate.</param>
/// <param name="Fit">How it fits one sample.</param>
internal sealed record Method(string Name, int Samples, double Truth, Fitter Fit);
