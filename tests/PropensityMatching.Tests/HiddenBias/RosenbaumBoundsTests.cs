namespace PropensityMatching.Tests;

/// <summary>Bounds in matched sets, against every hidden covariate and every assignment.</summary>
public class RosenbaumBoundsTests
{
    private const double Gamma = 1.7;

    private static readonly double[][] Pairs = [[3.1, 1], [2, 2.4], [5, 0.5], [1.2, 1.2], [4, 1.9], [0.3, -1]];

    [Fact]
    public void Pairs_of_numbers_have_the_enumerated_bound() =>
        BoundOf(Pairs).PValue.ShouldBeNear(Enumerate(Pairs), 1e-10);

    [Fact]
    public void Pairs_of_events_have_the_enumerated_bound()
    {
        double[][] sets = [[1, 0], [1, 0], [0, 1], [1, 1], [1, 0], [1, 0]];

        BoundOf(sets).PValue.ShouldBeNear(Enumerate(sets), 1e-10);
    }

    [Fact]
    public void Triples_of_events_have_the_enumerated_bound()
    {
        double[][] sets = [[1, 0, 0], [1, 1, 0], [0, 0, 1], [1, 0, 0]];

        BoundOf(sets).PValue.ShouldBeNear(Enumerate(sets), 1e-10);
    }

    [Fact]
    public void Pairs_of_censored_times_have_the_enumerated_bound()
    {
        // Each row's log-rank score is its event less the Nelson–Aalen hazard at its time.
        double[][] times = [[1, 6], [2, 9], [7, 3], [4, 8], [5, 10]];
        static double Status(double time) => time is 6 or 9 or 10 ? 0 : 1;
        static double Score(double time) =>
            Status(time) - Enumerable.Range(1, (int)time).Sum(earlier => Status(earlier) / (11 - earlier));
        StudyData data = DataOf(times);
        HazardRatioResult result = StudyOf(times).HazardRatio("y", "status").WithAlternative(Alternative.Greater)
            .Fit(data.WithColumn("status", data.Numbers("y").Select(Status)));

        HiddenBiasBounds bounds = result.HiddenBias().At(Gamma);

        bounds.PValue.ShouldBeNear(Enumerate([.. times.Select(set => Array.ConvertAll(set, Score))]), 1e-10);
        bounds.Least.Should().Be(double.NaN);
    }

    [Fact]
    public void The_least_estimate_leaves_no_excess_over_the_largest_expectation()
    {
        double[][] sets = [[3.1, 1, 2], [2, 2.4, -1], [5, 0.5, 4], [1.2, 1.2, 0]];

        double least = BoundOf(sets).Least;

        double[][] shifted = [.. sets.Select(double[] (set) => [set[0] - least, .. set[1..]])];
        double expected = shifted.Sum(set => Enumerable.Range(0, 8).Max(hidden =>
            Enumerable.Range(0, 3).Sum(row => set[row] * Chance(set, hidden, row))));
        shifted.Sum(set => set[0]).ShouldBeNear(expected, 1e-7);
    }

    [Fact]
    public void Without_bias_the_limit_is_that_of_the_paired_t_test()
    {
        double[] differences = [.. Pairs.Select(pair => pair[0] - pair[1])];
        double mean = differences.Average();
        double error = Math.Sqrt(differences.Sum(each => Math.Pow(each - mean, 2)) / (5 * 6));
        HiddenBiasAnalysis bias = StudyOf(Pairs).MeanDifference("y").Fit(DataOf(Pairs)).HiddenBias();

        bias.At(1).Least.ShouldBeNear(mean);
        bias.At(1).Lower.ShouldBeNear(mean - (2.570581836 * error));
        bias.At(bias.EstimateTippingPoint).Least.Should().BeApproximately(0, 1e-5);
        bias.Model.Should().StartWith("Rosenbaum");
    }

    [Fact]
    public void Full_matching_has_the_enumerated_bound_with_a_lone_row_of_either_arm()
    {
        // With a lone control, the treated rows' events are the set's total less its own.
        StudyData data = StudyData.Empty
            .WithColumn("y", [1.0, 0, 0, 0, 1, 1, 1, 1, 0, 1, 1, 0])
            .WithColumn("treated", [1.0, 0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1])
            .WithColumn("score", Enumerable.Range(0, 12).Select(row => 0.2 * (1 + (row / 3))));
        MeanDifferenceResult result = Study.Of("treated").WithPropensity(PropensityModel.Known("score"))
            .WithAdjustment(Adjustment.FullMatching())
            .MeanDifference("y").WithAlternative(Alternative.Greater).Fit(data);

        result.HiddenBias().At(Gamma).PValue
            .ShouldBeNear(Enumerate([[1, 0, 0], [0, -1, -1], [1, 1, 0], [-1, -1, 0]]), 1e-10);
        result.HiddenBias().At(1).Least.ShouldBeNear(result.Difference.Estimate);
    }

    [Fact]
    public void Without_censoring_a_restricted_mean_has_the_bounds_of_a_mean()
    {
        StudyData data = SimulatedCohort.Draw(300, seed: 2, intercept: -1).Change("status", (_, _) => 1);
        data = data.WithColumn("y", data.Numbers("time").Select(time => Math.Min(time, 1)));
        Study study = Study.Of("treated").WithPropensity("x1 + x2").WithAdjustment(Adjustment.GreedyPairs());

        HiddenBiasBounds ofCurves = study.RestrictedMean("time", "status", 1).Fit(data).HiddenBias().At(Gamma);
        HiddenBiasBounds ofMeans = study.MeanDifference("y").Fit(data).HiddenBias().At(Gamma);

        ofCurves.Least.ShouldBeNear(ofMeans.Least);
        ofCurves.Upper.ShouldBeNear(ofMeans.Upper);
    }

    // The first row of each set is the treated one.
    private static StudyData DataOf(double[][] sets) => StudyData.Empty
        .WithColumn("y", sets.SelectMany(set => set))
        .WithColumn("treated", sets.SelectMany(set => set.Select((_, place) => place == 0 ? 1.0 : 0)))
        .WithColumn("set", sets.SelectMany((set, index) => set.Select(_ => (double)index)))
        .WithColumn("score", sets.SelectMany((set, index) => set.Select(_ => 0.1 * (index + 1))));

    private static Study StudyOf(double[][] sets) => Study.Of("treated")
        .WithPropensity(PropensityModel.Known("score"))
        .WithAdjustment(Adjustment.OptimalPairs().WithRatio(sets[0].Length - 1));

    private static HiddenBiasBounds BoundOf(double[][] sets) => StudyOf(sets).MeanDifference("y")
        .WithAlternative(Alternative.Greater).Fit(DataOf(sets)).HiddenBias().At(Gamma);

    // Bit i of hidden says whether row i of the set has Γ times the odds.
    private static double Chance(double[] set, int hidden, int row) =>
        Math.Pow(Gamma, (hidden >> row) & 1) / set.Select((_, other) => Math.Pow(Gamma, (hidden >> other) & 1)).Sum();

    private static double Enumerate(double[][] sets)
    {
        int size = sets[0].Length;
        double Tail(int set, int hidden, double needed) => set == sets.Length
            ? (needed <= 1e-9 ? 1 : 0)
            : sets[set].Select((score, row) =>
                Chance(sets[set], hidden, row) * Tail(set + 1, hidden >> size, needed - score)).Sum();

        return Enumerable.Range(0, 1 << (size * sets.Length)).Max(hidden => Tail(0, hidden, sets.Sum(set => set[0])));
    }
}
