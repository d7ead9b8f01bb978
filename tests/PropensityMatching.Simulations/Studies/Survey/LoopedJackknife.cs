namespace PropensityMatching.Simulations;

/// <summary>
/// Jackknives that hand each replicate to the estimator as if it were a fresh sample. Unlike the library's, they tell a
/// score model that ignores the survey weight nothing about the replicate's own weights, and they centre
/// the replicates on their mean.
/// </summary>
internal static class LoopedJackknife
{
    private const double Kept = SurveyPopulation.ClustersSampled - 1;
    private const double Rescaling = SurveyPopulation.ClustersSampled / Kept;

    // A weight of zero would take the row out of the score model.
    private const double Negligible = 1e-9;

    /// <summary>Each replicate lacks the rows of one cluster.</summary>
    public static Fitter DroppingRows(Fitter fit) =>
        Loop(fit, replicate => replicate.Where(row => row.Number("weight") > 1));

    /// <summary>Each replicate keeps every row, and gives those of one cluster no weight.</summary>
    public static Fitter KeepingRows(Fitter fit) => Loop(fit, replicate => replicate);

    private static Fitter Loop(Fitter fit, Func<StudyData, StudyData> rowsOf) => (study, data) =>
    {
        double estimate = fit(study, data).Estimate;
        (double Stratum, double Cluster)[] clusters = [.. data.Numbers("stratum").Zip(data.Numbers("cluster"))];
        double[] replicates = [.. clusters.Distinct().Select(dropped =>
        {
            IEnumerable<double> weights = data.Numbers("weight").Zip(clusters, (weight, cluster) =>
                weight * (cluster == dropped ? Negligible : cluster.Stratum == dropped.Stratum ? Rescaling : 1));
            return fit(study, rowsOf(data.WithColumn("weight", weights))).Estimate;
        })];
        double centre = replicates.Average();
        return Finding.Normal(estimate, Math.Sqrt(replicates.Sum(value => Math.Pow(value - centre, 2)) / Rescaling));
    };
}
