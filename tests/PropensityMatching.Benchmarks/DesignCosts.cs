namespace PropensityMatching.Benchmarks;

/// <summary>What each design costs, and how that grows with the rows.</summary>
internal static class DesignCosts
{
    private static readonly Study ForTreated = Job.Study.WithEstimand(Estimand.Att);

    private static readonly MeanDifferenceEstimator OfArms =
        Study.Of("arm").WithPropensity(Job.Covariates).WithAdjustment(Adjustment.Weighting()).MeanDifference("y");

    private static readonly (string Name, int Rows, Action<StudyData> Fit)[] Cases =
    [
        ("One match", 100_000, Mean(Adjustment.NearestNeighbor())),
        ("Full matching", 100_000, Mean(Adjustment.FullMatching())),
        ("Coarsened exact matching", 100_000, Mean(Adjustment.CoarsenedExact("x1 + x2 + x3"))),
        ("Variable ratio", 100_000, Mean(Adjustment.OptimalPairs().WithVariableRatio(most: 4))),
        ("Greedy Mahalanobis pairs", 10_000, Mean(Adjustment.GreedyPairs().WithMahalanobis("x1 + x2 + x3"))),
        ("Optimal pairs in a covariate's caliper", 5_000,
            Mean(Adjustment.OptimalPairs().WithCovariateCaliper("x1", 0.25))),
        ("A mean with covariates", 100_000,
            data => ForTreated.MeanDifference("y").WithCovariates(Job.Covariates).Fit(data)),
        ("Four arms, weighted", 100_000, data => OfArms.FitArms(data, reference: "0")),
    ];

    public static void CompareTenfold()
    {
        Console.WriteLine("| Design | Rows | Time (ms) | At ten times the rows (ms) | Growth | Allocated there (MB) |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|");
        foreach ((string name, int rows, Action<StudyData> fit) in Cases)
        {
            (StudyData few, StudyData many) = (WithArms(rows), WithArms(10 * rows));
            double small = Timing.WarmSeconds(() => fit(few));
            double large = Timing.WarmSeconds(() => fit(many));
            long before = GC.GetTotalAllocatedBytes();
            fit(many);
            double megabytes = (GC.GetTotalAllocatedBytes() - before) / 1e6;
            Console.WriteLine(
                $"| {name} | {rows:N0} | {1000 * small:F0} | {1000 * large:F0} | "
                    + $"{large / small:F1}× | {megabytes:F0} |");
        }
    }

    /// <summary>A whole weighted comparison of four arms, against R's score model alone.</summary>
    public static void CompareArms(int rows)
    {
        StudyData data = WithArms(rows);
        double ours = Timing.WarmSeconds(() => OfArms.FitArms(data, reference: "0"));
        double mean = OfArms.FitArms(data, reference: "0").Between("1", "0").Control.Estimate;

        string csv = Path.GetTempFileName();
        data.WriteCsv(csv);
        double[] peer = Timing.Run("Rscript", Path.Combine(AppContext.BaseDirectory, "multinom.R"), csv);
        File.Delete(csv);
        Console.WriteLine($"nnet::multinom: {peer[0]:F1} s, and the first arm's mean is {peer[1]:F5}.");
        Console.WriteLine($"This library: {ours:F2} s, {peer[0] / ours:F0} times as fast, and {mean:F5}.");
    }

    private static Action<StudyData> Mean(Adjustment adjustment) =>
        data => ForTreated.WithAdjustment(adjustment).MeanDifference("y").Fit(data);

    // Each of the two arms is split again, by a draw that depends on the first covariate.
    private static StudyData WithArms(int rows)
    {
        StudyData data = SyntheticData.Draw(rows);
        var random = new RandomStream(seed: 1, stream: 3);
        double Split(double x) => random.NextUniform() < 1 / (1 + Math.Exp(-x / 2)) ? 1 : 0;
        IEnumerable<double> arms = data.Numbers("treated").Zip(data.Numbers("x1"), (arm, x) => (2 * arm) + Split(x));
        return data.WithColumn("arm", arms);
    }
}
