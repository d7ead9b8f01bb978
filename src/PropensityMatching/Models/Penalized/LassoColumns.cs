namespace PropensityMatching;

/// <summary>The columns of a lasso, prepared once for all its folds.</summary>
internal sealed class LassoColumns
{
    public LassoColumns(Predictor[] columns, bool[] isUnpenalized)
    {
        // Without centring, a column such as a date would lose its variance to rounding.
        Centres = Array.ConvertAll(columns, column => column.Rows is null ? column.Values!.Average() : 0);
        Centred = [.. columns.Select((column, index) => column.Rows is null ? Less(column, Centres[index]) : column)];

        // The factors average 1, as in glmnet, so that a penalty means the same in both.
        double factor = (double)columns.Length / Math.Max(1, isUnpenalized.Count(isFree => !isFree));
        Factors = Array.ConvertAll(isUnpenalized, isFree => isFree ? 0 : factor);
    }

    public Predictor[] Centred { get; }

    public double[] Centres { get; }

    /// <summary>Each column's multiple of the penalty.</summary>
    public double[] Factors { get; }

    /// <summary>A solution in the centred columns, as one in the columns given.</summary>
    public LassoSolution Uncentred(LassoSolution centred) =>
        centred with { Intercept = centred.Intercept - centred.Terms.Sum(term => term.Coefficient * Centres[term.Id]) };

    private static Predictor Less(Predictor column, double centre)
    {
        double[] centred = Arrays.Uninitialized<double>(column.Count);
        Vectors.Rescale(column.Values, centre, 1, centred);
        return Predictor.Dense(centred);
    }
}
