namespace PropensityMatching.Benchmarks;

/// <summary>The inputs that could make a fit quadratic, each timed at two sizes.</summary>
internal static class HardCases
{
    private static readonly Study Tied = Study.Of("treated").WithPropensity(SyntheticData.Formula(4));

    private static readonly (string Name, int Rows, Func<int, StudyData> Draw, Action<StudyData> Fit)[] Cases =
    [
        (
            "200 covariates, default variance",
            10_000,
            rows => SyntheticData.Draw(rows, 200),
            data => Job.Study.WithPropensity(SyntheticData.Formula(200)).HazardRatio("time", "status").Fit(data)),
        ("16 distinct scores, default variance", 100_000, Binary, data => Tied.HazardRatio("time", "status").Fit(data)),
        ("16 distinct scores, published asymptotic form", 100_000, Binary, data =>
            Job.Hazard(Tied, VarianceMethod.Asymptotic().WithPublishedForm(), data)),
        ("16 distinct scores, 100 double resamples", 100_000, Binary, data =>
            Job.Hazard(Tied, VarianceMethod.DoubleResampling(100), data)),
        ("16 distinct scores, 20 bootstrap rematches", 100_000, Binary, data =>
            Job.Hazard(Tied, VarianceMethod.Bootstrap(20), data)),
        ("16 distinct scores, double score, 100 replicates", 100_000, Binary, data =>
            Tied.WithPrognostic(PrognosticModel.Linear("y", SyntheticData.Formula(4)))
                .WithAdjustment(Adjustment.DoubleScore(5))
                .MeanDifference("y")
                .WithVariance(VarianceMethod.TwoStageReplication(100))
                .Fit(data)),
        ("Optimal pairs", 100_000, Plain, data => Job.Study.WithAdjustment(Adjustment.OptimalPairs()).Adjust(data)),
        ("Optimal pairs with a caliper", 100_000, Plain, data =>
            Job.Study.WithAdjustment(Adjustment.OptimalPairs().WithCaliper(0.02)).Adjust(data)),
        ("AIPW hazard ratio, estimate only", 100_000, Plain, data =>
            Job.Hazard(
                Job.Study.WithPrognostic(PrognosticModel.Cox("time", "status", Job.Covariates))
                    .WithAdjustment(Adjustment.AugmentedWeighting()),
                VarianceMethod.None(),
                data)),
        ("The match on 10 covariates inside double resampling", 100_000, Plain, data =>
            Job.Hazard(Job.Study, VarianceMethod.DoubleResampling(2), data)),
        (
            "The same on 200 covariates",
            5_000,
            rows => SyntheticData.Draw(rows, 200),
            data =>
                Job.Hazard(
                    Job.Study.WithPropensity(SyntheticData.Formula(200)),
                    VarianceMethod.DoubleResampling(2),
                    data)),
    ];

    public static void Measure()
    {
        Console.WriteLine(
            "| Case | Rows | Time (ms) | At ten times the rows (ms) | Growth |\n|---|---:|---:|---:|---:|");
        foreach ((string name, int rows, Func<int, StudyData> draw, Action<StudyData> fit) in Cases)
        {
            double Measure(StudyData data) => 1000 * Timing.WarmSeconds(() => fit(data));
            (double small, double large) = (Measure(draw(rows)), Measure(draw(10 * rows)));
            Console.WriteLine($"| {name} | {rows:N0} | {small:F0} | {large:F0} | {large / small:F1}× |");
        }
    }

    private static StudyData Plain(int rows) => SyntheticData.Draw(rows);

    private static StudyData Binary(int rows) => SyntheticData.Draw(rows, 4, binary: true);
}
