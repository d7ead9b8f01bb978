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
        foreach (Case valid in Valid(
            Sampling.NoSurvey, "Robust", "Asymptotic", "Linearization", "ApproximateJackknife"))
        {
            Figures(valid.Fit(Take(data, order))).ShouldBeNear(Figures(valid.Fit(data)));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Row_order_and_the_names_of_clusters_and_strata_change_no_seeded_variance(bool isSurvey)
    {
        StudyData data = SimulatedCohort.Draw(200, seed: 1, intercept: -0.5);
        StudyData changed = Shuffled(data)
            .Change("stratum", (stratum, _) => (3 * stratum) % 8)
            .Change("cluster", (cluster, _) => -cluster);
        Sampling sampling = isSurvey ? Sampling.Clusters : Sampling.NoSurvey;
        foreach (Case valid in Valid(sampling, "Bootstrap", "TwoStageReplication", "RaoWuBootstrap", "SitterBootstrap"))
        {
            Figures(valid.Fit(changed)).ShouldBeNear(Figures(valid.Fit(data)));
        }
    }

    // With no column of measurements, and too many clusters for their numbers to pass for codes.
    [Fact]
    public void Seeded_variances_of_discrete_data_follow_neither_order_nor_names()
    {
        StudyData drawn = SimulatedCohort.Draw(400, seed: 2);
        StudyData data = StudyData.Empty
            .WithColumn("site", Enumerable.Range(0, 400).Select(row => (double)(row % 80)))
            .WithColumn("treated", drawn.Numbers("treated"))
            .WithColumn("x", drawn.Numbers("x1").Select(x => Math.Round(x)))
            .WithColumn("y", drawn.Numbers("y").Select(y => Math.Round(y)));
        StudyData changed = Shuffled(data).Change("site", (site, _) => (7 * site) % 80);
        MeanDifferenceEstimator estimator = Study.Of("treated").WithPropensity("x")
            .WithAdjustment(Adjustment.Weighting())
            .WithSurvey(SurveyDesign.EqualWeights().WithClusters("site"))
            .MeanDifference("y").WithVariance(VarianceMethod.RaoWuBootstrap(20));

        Figures(estimator.Fit(changed)).ShouldBeNear(Figures(estimator.Fit(data)));
    }

    [Fact]
    public void Row_order_changes_no_seeded_variance_under_exact_matching_or_attrition()
    {
        StudyData data = SimulatedCohort.Draw(300, seed: 3);
        StudyData lost = StudyData.Empty
            .WithColumn("y", data.Numbers("y").Select((y, row) => row % 5 == 0 ? double.NaN : y))
            .WithColumn("treated", data.Numbers("treated"))
            .WithColumn("x1", data.Numbers("x1"));
        Study study = Study.Of("treated").WithPropensity("x1");
        MeanDifferenceEstimator exact = study.WithAdjustment(Adjustment.NearestNeighbor(1).WithExact("cluster"))
            .MeanDifference("y").WithVariance(VarianceMethod.TwoStageReplication(20));
        MeanDifferenceEstimator attrition = study.WithAdjustment(Adjustment.Weighting()).WithAttrition("x1")
            .MeanDifference("y").WithVariance(VarianceMethod.Bootstrap(20));

        Figures(exact.Fit(Shuffled(data))).ShouldBeNear(Figures(exact.Fit(data)));
        Figures(attrition.Fit(Shuffled(lost))).ShouldBeNear(Figures(attrition.Fit(lost)));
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

        // A repeated row can take partners of its own, and Woodruff's interval depends on the number of rows. So
        // does a row's leverage in a coarsened cell.
        foreach (
            Case valid in Valid(Sampling.Clusters, "Linearization", "RaoWuBootstrap")
                .Where(valid =>
                    valid.Adjustment.Traits is { MakesMatchedSets: false, ReusesDonors: false }
                    && valid is not { Adjustment: CoarsenedExactAdjustment, Variance.Name: "Linearization" }
                    && valid.Effect.Traits != SurvivalTimeEstimator.Traits
                    && (valid.Effect.Traits.IsSmooth || valid.Variance.Name != "Linearization")))
        {
            Figures(valid.Fit(repeated)).ShouldBeNear(Figures(valid.Fit(weighted)), 1e-5);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Frequency_weights_draw_as_repeated_rows_do(bool isClustered)
    {
        StudyData data = SimulatedCohort.Draw(200, seed: 1);
        int[] counts = [.. Enumerable.Range(0, data.RowCount).Select(row => row % 5)];
        StudyData repeated = Take(data, [.. counts.SelectMany((count, row) => Enumerable.Repeat(row, count))]);
        Study study = Study.Of("treated").WithPropensity("x1 + x2").WithAdjustment(Adjustment.Stratification(4));
        study = isClustered ? study.WithSurvey(SurveyDesign.EqualWeights().WithClusters("cluster")) : study;
        VarianceMethod variance = isClustered ? VarianceMethod.RaoWuBootstrap(20) : VarianceMethod.Bootstrap(20);

        EffectResult counted = study.WithFrequencyWeights("count").MeanDifference("y").WithVariance(variance)
            .Fit(data.WithColumn("count", counts));

        Figures(counted)
            .ShouldBeNear(Figures(study.MeanDifference("y").WithVariance(variance).Fit(Shuffled(repeated))));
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

    // The ATC is the ATT with the arms swapped, which SymmetryTests shows.
    private static IEnumerable<Case> Valid(Sampling sampling, params string[] methods) =>
        Case
            .Adjustments.SelectMany(Case.All)
            .Where(candidate =>
                candidate.Sampling == sampling
                && candidate.Estimand != Estimand.Atc
                && methods.Contains(candidate.Variance.Name.Split('.')[0])
                && candidate.Rule is not null);

    private static StudyData Shuffled(StudyData data)
    {
        int[] order = [.. Enumerable.Range(0, data.RowCount)];
        new RandomStream(seed: 1, 0).Shuffle(order);
        return Take(data, order);
    }

    private static StudyData Take(StudyData data, int[] rows) =>
        data.ColumnNames.Aggregate(StudyData.Empty, (table, name) =>
            table.WithColumn(name, rows.Select(row => data.Numbers(name)[row])));

    private static double[] Figures(EffectResult result) =>
        [.. result.Effects.SelectMany(effect => new[] { effect.Estimate, effect.StandardError })];
}
