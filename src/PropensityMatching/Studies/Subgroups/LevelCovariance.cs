namespace PropensityMatching;

/// <summary>
/// The covariance of the levels' main effects, on the scale of their intervals. Levels of a cohort are independent.
/// Levels of a survey share clusters, and are as correlated as their deviations by cluster or by replicate.
/// </summary>
internal sealed class LevelCovariance(LevelFit[] levels)
{
    // A deviation this much smaller than the standard error is rounding: the level has no row in that unit.
    private const double Negligible = 1e-9;

    private int DataSets => levels[0].Fits.Count;

    private bool IsSurvey => levels[0].Fits[0].Sample.Fitted.Cohort.Survey is not null;

    /// <summary>Whether the levels' deviations exist, and belong to the same clusters or replicates.</summary>
    public bool IsKnown =>
        !IsSurvey
        || Enumerable.Range(0, DataSets).All(set => levels.All(level => InStep(levels[0].Fits[set], level.Fits[set])));

    /// <summary>The covariance of two levels. After imputation it is W + (1 + 1/m)B, as for a variance.</summary>
    public double Of(int first, int second)
    {
        double within = Enumerable.Range(0, DataSets).Average(set => Within(first, second, set));
        return DataSets == 1
            ? within
            : within + ((1 + (1.0 / DataSets)) * Vectors.Dot(Departures(first), Departures(second)) / (DataSets - 1));
    }

    /// <summary>
    /// How far two levels' variances are estimated from the same units: from 0 for none to 1 for all.
    /// </summary>
    public double Overlap(int first, int second)
    {
        if (first == second || DataSets > 1)
        {
            return 1;
        }

        if (!IsSurvey)
        {
            return 0;
        }

        double[] inFirst = Support(levels[first].Fits[0].MainDeviations!);
        double[] inSecond = Support(levels[second].Fits[0].MainDeviations!);
        return Cosine(inFirst, inSecond);
    }

    // Replicates are drawn stratum by stratum, so they pair up only if the strata are treated alike.
    private static bool InStep(EffectResult first, EffectResult second) =>
        first.MainDeviations is not null
        && first.MainDeviations.Length == second.MainDeviations?.Length
        && (first.Replicates.Count == 0 || DrawsAlike(first.Sample.Fitted.Cohort, second.Sample.Fitted.Cohort));

    private static bool DrawsAlike(Cohort first, Cohort second) =>
        first.Survey!.Replicates.Length > 0 || first.Survey.Strata.AsSpan().SequenceEqual(second.Survey!.Strata);

    private static double[] Support(double[] deviations)
    {
        double threshold = Negligible * Math.Sqrt(Vectors.Dot(deviations, deviations));
        return Array.ConvertAll(deviations, deviation => Math.Abs(deviation) > threshold ? 1.0 : 0);
    }

    private static double Cosine(double[] left, double[] right) =>
        Vectors.Dot(left, right) / Math.Sqrt(Vectors.Dot(left, left) * Vectors.Dot(right, right));

    private double Within(int first, int second, int dataSet)
    {
        double[] Deviations(int level) => levels[level].Fits[dataSet].MainDeviations!;
        double Error(int level) => RubinsRules.ErrorOf(levels[level].Estimates[dataSet]);

        double correlation = first == second ? 1 : IsSurvey ? Cosine(Deviations(first), Deviations(second)) : 0;
        return correlation * Error(first) * Error(second);
    }

    // Each data set's estimate less the pooled one.
    private double[] Departures(int level)
    {
        double pooled = RubinsRules.EstimateOf(levels[level].Main);
        return [.. levels[level].Estimates.Select(effect => RubinsRules.EstimateOf(effect) - pooled)];
    }
}
