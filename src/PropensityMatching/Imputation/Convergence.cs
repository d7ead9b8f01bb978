namespace PropensityMatching;

/// <summary>Judges the chains by the means of their imputed values, in the later half of their passes.</summary>
internal static class Convergence
{
    private const int FewestPasses = 4;

    // Shared among all the traces.
    private const double FalseAlarms = 0.001;

    // A drift of less than this many standard deviations between the chains cannot matter.
    private const double LeastDrift = 0.25;

    /// <summary>Gelman and Rubin's √(((n − 1)W + B) / nW); NaN with too few passes.</summary>
    public static double RHat(double[][] chains)
    {
        if (chains.Length < 2 || chains.Any(chain => chain.Length < FewestPasses))
        {
            return double.NaN;
        }

        double[][] later = Array.ConvertAll(chains, chain => chain[(chain.Length / 2)..]);
        double passes = later[0].Length;
        double within = later.Average(Variance);
        return Math.Sqrt(((passes - 1) / passes) + (Variance([.. later.Select(chain => chain.Average())]) / within));
    }

    /// <summary>Warns if the chains still move one way together. That they differ is no fault.</summary>
    /// <param name="traces">For each chain, its traces.</param>
    public static IEnumerable<StudyWarning> Review(ChainTrace[][] traces)
    {
        bool Drifts(ChainTrace _, int trace) =>
            PValueOfDrift([.. traces.Select(chain => chain[trace].Means)]) * traces[0].Length < FalseAlarms;

        string[] drifting = [.. traces[0].Where(Drifts).Select(trace => trace.Column).Distinct()];
        if (drifting.Length > 0)
        {
            yield return new StudyWarning(
                WarningCode.DoubtfulImputation,
                $"The imputed values of {Phrases.Names(drifting)} were still drifting when the chains stopped. Call "
                + "WithIterations with several times as many.");
        }
    }

    /// <summary>The sample variance.</summary>
    public static double Variance(double[] values)
    {
        double mean = values.Sum() / values.Length;
        return values.Length > 1 ? values.Sum(value => Math.Pow(value - mean, 2)) / (values.Length - 1) : double.NaN;
    }

    // A t test across the chains, which are independent, of the change from the middle pass to the last.
    private static double PValueOfDrift(double[][] chains)
    {
        if (chains[0].Length < FewestPasses)
        {
            return 1;
        }

        double[] changes = Array.ConvertAll(chains, chain => chain[^1] - chain[(chain.Length / 2) - 1]);
        double drift = Math.Abs(changes.Average());
        double error = Math.Sqrt(Variance(changes) / chains.Length);
        double spread = Math.Sqrt(Variance(Array.ConvertAll(chains, chain => chain[^1])));

        // Shares of a few gaps can all change alike by chance, to within rounding.
        return error > 1e-9 * drift && drift > LeastDrift * spread
            ? 2 * Distributions.LowerTail(-drift / error, chains.Length - 1)
            : 1;
    }
}
