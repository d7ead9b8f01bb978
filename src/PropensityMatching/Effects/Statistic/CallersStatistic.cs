namespace PropensityMatching;

/// <summary>Calls a caller's function with the cohort's weights, laid out by the rows of the caller's data.</summary>
internal sealed class CallersStatistic(WeightedStatistic statistic, Cohort cohort)
{
    private readonly double[] _byGivenRow = new double[cohort.Given.RowCount];

    /// <exception cref="EstimationException">The function's value is not finite.</exception>
    public double At(double[] weights)
    {
        // One call at a time: a function that reuses a buffer would otherwise give wrong replicates without a word.
        // The lock is the function itself, since the fits to completed data sets run side by side and share it.
        lock (statistic)
        {
            Array.Clear(_byGivenRow);
            for (int row = 0; row < weights.Length; row++)
            {
                int source = cohort.SourceRows?[row] ?? row;
                _byGivenRow[cohort.RepeatedRows?[source] ?? source] += weights[row];
            }

            double value = statistic(_byGivenRow);
            return double.IsFinite(value)
                ? value
                : throw new EstimationException(
                    $"The statistic is {Phrases.Exact(value)}. It must pass over rows of weight 0, whose values may be "
                        + "missing, and after matching with replacement it must take weights below 0.");
        }
    }
}
