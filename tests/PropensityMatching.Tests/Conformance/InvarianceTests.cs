namespace PropensityMatching.Tests;

/// <summary>Changes to the input that must leave a result as it was.</summary>
public class InvarianceTests
{
    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Row_order_changes_no_estimate_and_no_analytic_variance(int seed)
    {
        StudyData data = SimulatedCohort.Draw(200, seed, intercept: -0.5);
        int[] order = [.. Enumerable.Range(0, data.RowCount)];
        new RandomStream(seed, 0).Shuffle(order);
        foreach (Case valid in Valid(Sampling.NoSurvey, "Robust", "Asymptotic", "Linearization", "ApproximateJackknife"))
        {
            Figures(valid.Fit(Take(data, order))).ShouldBeNear(Figures(valid.Fit(data)));
        }
    }

    // Swapping two columns' contents is swapping their terms in every formula.
    [Fact]
    public void The_order_of_terms_changes_no_estimate_and_no_analytic_variance()
    {
        StudyData data = SimulatedCohort.Draw(200, seed: 4, intercept: -0.5);
        StudyData swapped = data.WithColumn("x1", data.Numbers("x3")).WithColumn("x3", data.Numbers("x1"));
        foreach (Case valid in Valid(Sampling.NoSurvey, "Asymptotic", "ApproximateJackknife"))
        {
            Figures(valid.Fit(swapped)).ShouldBeNear(Figures(valid.Fit(data)));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Row_order_changes_nothing_when_scores_tie(int seed)
    {
        StudyData data = Enumerable
            .Range(1, 3)
            .Aggregate(SimulatedCohort.Draw(403, seed), (table, index) =>
                table.Change($"x{index}", (x, _) => Math.Sign(x)));
        HazardRatioEstimator estimator = Study
            .Of("treated")
            .WithPropensity("x1 + x2 + x3")
            .HazardRatio("time", "status");

        Figures(estimator.Fit(Take(data, [.. Enumerable.Range(0, data.RowCount).Reverse()])))
            .ShouldBeNear(Figures(estimator.Fit(data)), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Integer_weights_equal_repeated_rows(int seed)
    {
        StudyData weighted = SimulatedCohort.Draw(200, seed).Change("weight", (weight, _) => Math.Round(weight));
        int[] repeats =
        [
            .. weighted.Numbers("weight").SelectMany((weight, row) => Enumerable.Repeat(row, (int)weight)),
        ];
        StudyData repeated = Take(weighted, repeats).Change("weight", (_, _) => 1);

        // A repeated row can take partners of its own, and Woodruff's interval depends on the number of rows.
        foreach (
            Case valid in Valid(Sampling.Clusters, "Linearization", "RaoWuBootstrap")
                .Where(valid =>
                    !valid.Adjustment.Traits.MakesMatchedSets
                    && valid.Effect.Traits != SurvivalTimeEstimator.Traits
                    && (valid.Effect.Traits.IsSmooth || valid.Variance.Name != "Linearization")))
        {
            Figures(valid.Fit(repeated)).ShouldBeNear(Figures(valid.Fit(weighted)), 1e-5);
        }
    }

    [Fact]
    public void Scaling_all_weights_changes_nothing()
    {
        StudyData data = SimulatedCohort.Draw(200, seed: 1, intercept: -0.5),
            scaled = data.Change("weight", (weight, _) => 12345.6 * weight);
        foreach (
            Case valid in Valid(
                Sampling.Clusters,
                "Linearization",
                "SitterBootstrap",
                "Jackknife"))
        {
            Figures(valid.Fit(scaled)).ShouldBeNear(Figures(valid.Fit(data)));
        }
    }

    [Fact]
    public void Thread_count_changes_no_bit_of_a_fit_large_enough_to_be_split()
    {
        StudyData data = SimulatedCohort.Draw(210_000, seed: 1).Change("time", (time, _) => Math.Round(time, 2));
        HazardRatioResult Fit(int threads) =>
            Study
                .Of("treated")
                .WithPropensity(SimulatedCohort.Covariates)
                .WithMaxThreads(threads)
                .HazardRatio("time", "status")
                .Fit(data);
        HazardRatioResult serial = Fit(1);

        Fit(5).Effects.Should().Equal(serial.Effects);

        // The likelihood equations hold, although the solver started from a fit to some of the rows.
        serial
            .Sample.Rows.Sum(row => ((row.IsTreated == true ? 1 : 0) - row.Score) * data.Numbers("x1")[row.Index])
            .Should()
            .BeApproximately(0, 1e-6);
    }

    private static IEnumerable<Case> Valid(Sampling sampling, params string[] methods) =>
        Case
            .Adjustments.SelectMany(Case.All)
            .Where(candidate =>
                candidate.Sampling == sampling
                && methods.Contains(candidate.Variance.Name.Split('.')[0])
                && candidate.Rule is not null);

    private static StudyData Take(StudyData data, int[] rows) =>
        data.ColumnNames.Aggregate(StudyData.Empty, (table, name) =>
            table.WithColumn(name, rows.Select(row => data.Numbers(name)[row])));

    private static double[] Figures(EffectResult result) =>
        [.. result.Effects.SelectMany(effect => new[] { effect.Estimate, effect.StandardError })];
}
