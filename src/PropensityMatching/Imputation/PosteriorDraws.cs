namespace PropensityMatching;

/// <summary>Draws of a model's parameters, by which imputations differ as much as the model is uncertain.</summary>
internal static class PosteriorDraws
{
    /// <summary>Draws from the normal distribution about the estimates, with covariance scale² × A⁻¹.</summary>
    public static void Coefficients(
        double[] estimates, Cholesky information, double scale, double[] drawn, ref RandomStream random)
    {
        foreach (ref double value in drawn.AsSpan())
        {
            value = random.NextNormal();
        }

        // Lz has covariance A, so A⁻¹Lz has covariance A⁻¹.
        information.Correlate(drawn);
        information.Solve(drawn);
        Vectors.AddMultiple(estimates, scale, drawn, drawn);
    }

    /// <summary>A chi-square draw on two or more degrees of freedom (Marsaglia and Tsang 2000).</summary>
    public static double ChiSquare(int degreesOfFreedom, ref RandomStream random)
    {
        double shape = (degreesOfFreedom / 2.0) - (1.0 / 3);
        while (true)
        {
            double normal = random.NextNormal();
            double cube = Math.Pow(1 + (normal / Math.Sqrt(9 * shape)), 3);
            double logAcceptance = (normal * normal / 2) + (shape * (1 - cube + Math.Log(cube)));
            if (cube > 0 && Math.Log(random.NextUniform()) < logAcceptance)
            {
                return 2 * shape * cube;
            }
        }
    }
}
