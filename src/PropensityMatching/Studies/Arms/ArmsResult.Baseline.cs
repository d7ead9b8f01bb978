namespace PropensityMatching;

// The baseline table of all arms.
public sealed partial record ArmsResult<TResult>
{
    /// <summary>The baseline table of the study's covariates, with a column for each arm.</summary>
    public BaselineTable Baseline() => Baseline(BaselineOptions.Default);

    /// <summary>
    /// A baseline table of any columns, with a column for each arm and the largest standardized difference of any pair.
    /// Its <see cref="BaselineTable.Rows"/> have each line once for each of the <see cref="Pairs"/>, in their order.
    /// </summary>
    /// <exception cref="ArgumentNullException">The options are null.</exception>
    /// <exception cref="StudyDataException">A column is not in the data, or cannot be summarized as asked.</exception>
    public BaselineTable Baseline(BaselineOptions options) => new(
        Array.ConvertAll(Fits, AdjustedSample[] (pair) => [.. pair.Fits.Select(fit => fit.Sample)]),
        Arms.Count,
        Require.NotNull(options));
}
