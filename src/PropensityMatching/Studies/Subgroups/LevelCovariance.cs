namespace PropensityMatching;

/// <summary>
/// The covariance of the levels' main effects, on the scale of their intervals. Without clusters it is zero.
/// Those that share clusters are as correlated as their deviations by cluster or by replicate.
/// </summary>
internal sealed class LevelCovariance(LevelFit[] levels)
{
    // A deviation this much smaller than the standard error is rounding: the level has no row in that unit.
    private const double Negligible = 1e-9;

    private readonly Cosines?[] _cosines = new Cosines?[levels[0].Fits.Count];
    private Cosines? _supports;

    private int DataSets => levels[0].Fits.Count;

    private bool ShareUnits => levels[0].SharesUnits;

    // B has a rank of at most m − 1, so with many levels most of what lies off its diagonal is noise.
    private double KeptBetween => Math.Min(1, (DataSets - 1.0) / Math.Pow(levels.Length - 1, 2));

    /// <summary>Whether the levels' deviations exist, and belong to the same clusters or replicates.</summary>
    public bool IsKnown =>
        !ShareUnits
        || Enumerable.Range(0, DataSets).All(set => levels.All(level => InStep(levels[0].Fits[set], level.Fits[set])));

    /// <summary>The covariance of two levels. After imputation it is W + (1 + 1/m)B, as for a variance.</summary>
    public double Of(int first, int second) =>
        Enumerable.Range(0, DataSets).Average(set => Within(first, second, set)) + Between(first, second);

    /// <summary>
    /// The variance of that estimate over the product of the two variances, or half of it for one level: one over its
    /// degrees of freedom. W and B each add their part.
    /// </summary>
    public double Noise(int first, int second)
    {
        double[] missing = [.. new[] { first, second }.Select(level => Between(level, level) / Of(level, level))];
        double freedom = Math.Sqrt(levels[first].DegreesOfFreedom * levels[second].DegreesOfFreedom);
        double kept = first == second ? 1 : KeptBetween;
        return (Overlap(first, second) * (1 - missing[0]) * (1 - missing[1]) / freedom)
            + (kept * kept * missing[0] * missing[1] / Math.Max(1, DataSets - 1));
    }

    // Replicates are drawn stratum by stratum, so they pair up only if the strata are treated alike.
    private static bool InStep(EffectResult first, EffectResult second) =>
        first.MainDeviations is not null
        && first.MainDeviations.Length == second.MainDeviations?.Length
        && (first.Replicates.Count == 0 || DrawsAlike(first.Sample.Fitted.Cohort, second.Sample.Fitted.Cohort));

    private static bool DrawsAlike(Cohort first, Cohort second) =>
        first.Survey!.Replicates.Length > 0 || first.Survey.Strata.AsSpan().SequenceEqual(second.Survey!.Strata);

    // How far two levels' variances are estimated from the same units: from 0 for none to 1 for all.
    private double Overlap(int first, int second) =>
        first == second ? 1
        : ShareUnits ? (_supports ??= NewSupports()).Of(first, second)
        : 0;

    private double Between(int first, int second)
    {
        double covariance = Vectors.Dot(Departures(first), Departures(second)) / Math.Max(1, DataSets - 1);
        return (1 + (1.0 / DataSets)) * covariance * (first == second ? 1 : KeptBetween);
    }

    private double Within(int first, int second, int dataSet)
    {
        Cosines OfDeviations() => _cosines[dataSet] ??= new Cosines(DeviationsIn(dataSet));
        double Error(int level) => levels[level].Normals[dataSet].Error;

        double correlation = first == second ? 1 : ShareUnits ? OfDeviations().Of(first, second) : 0;
        return correlation * Error(first) * Error(second);
    }

    // Each data set's estimate less the pooled one.
    private double[] Departures(int level)
    {
        double pooled = levels[level].Estimate;
        return Array.ConvertAll(levels[level].Normals, normal => normal.Estimate - pooled);
    }

    private double[][] DeviationsIn(int dataSet) =>
        Array.ConvertAll(levels, level => level.Fits[dataSet].MainDeviations!);

    private Cosines NewSupports()
    {
        double[][] deviations = DeviationsIn(0);
        return new(deviations, Array.ConvertAll(deviations, own => Negligible * Math.Sqrt(Vectors.Dot(own, own))));
    }
}
