using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

/// <summary>
/// Where scores tie, or lie equally far apart, neither the order of terms or rows nor the names of levels may choose a
/// match. Run these under DOTNET_EnableAVX2=0 and DOTNET_EnableHWIntrinsic=0 to check other processors.
/// </summary>
public class TiedScoreTests
{
    private const string Terms = "age + nodes + site";
    private const string Reordered = "site + nodes + age";

    private static readonly Dictionary<string, Func<string, Adjustment>> Adjustments = new()
    {
        ["greedy"] = _ => Adjustment.GreedyPairs().WithScale(ScoreScale.Logit),
        ["greedy, random, exact"] = _ => Adjustment.GreedyPairs().WithOrder(GreedyOrder.Random).WithExact("site"),
        ["optimal"] = _ => Adjustment.OptimalPairs().WithScale(ScoreScale.Logit),
        ["optimal 1:2, exact, caliper"] = _ =>
            Adjustment.OptimalPairs().WithScale(ScoreScale.Logit).WithRatio(2).WithExact("site").WithCaliper(0.3),
        ["nearest"] = _ => Adjustment.NearestNeighbor(3).WithScale(ScoreScale.Logit),
        ["nearest, covariate caliper"] = _ => Adjustment.NearestNeighbor(2).WithCovariateCaliper("age", 0.1),
        ["covariates, caliper"] = terms => Adjustment.CovariateMatching(terms, 30)
            .WithDistance(CovariateDistance.Euclidean)
            .WithCaliper(0.1),
        ["covariates, interaction"] = terms => Adjustment.CovariateMatching($"{terms} + site:age", 4),
        ["Mahalanobis"] = terms => Adjustment.CovariateMatching(terms, 4).WithDistance(CovariateDistance.Mahalanobis),
        ["double score"] = terms => Adjustment.DoubleScore(4).WithCovariates(terms),
        ["full"] = _ => Adjustment.FullMatching().WithScale(ScoreScale.Logit),
        ["coarsened"] = terms => Adjustment.CoarsenedExact(terms).WithBins(3),
        ["known weights"] = _ => Adjustment.KnownWeights("weight"),
        ["strata"] = _ => Adjustment.Stratification(7),
        ["entropy"] = Adjustment.EntropyBalancing,
        ["greedy, covariate caliper"] = _ => Adjustment.GreedyPairs().WithCovariateCaliper("age", 0.1),
        ["optimal, covariate caliper"] = _ => Adjustment.OptimalPairs().WithCovariateCaliper("age", 0.1),
        ["prognostic score"] = _ => Adjustment.PrognosticScore(3),
        ["none"] = _ => Adjustment.None(),
        ["weighting"] = _ => Adjustment.Weighting(),
        ["truncated"] = _ => Adjustment.Weighting().WithTruncationAtQuantile(0.9),
        ["augmented"] = _ => Adjustment.AugmentedWeighting(),
        ["multiply robust"] = _ => Adjustment.MultiplyRobustWeighting(),
        ["score regression"] = _ => Adjustment.ScoreRegression(),
        ["outcome regression"] = terms => Adjustment.OutcomeRegression($"treated * ({terms})"),
    };

    public static TheoryData<string> Names => [.. Adjustments.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Terms_rows_and_names_of_levels_change_nothing(string name)
    {
        foreach (bool isBinary in new[] { false, true })
        {
            StudyData data = Draw(seed: 1, isBinary);
            double[] Fit(string terms, StudyData rows) => Figures(StudyOf(terms, Adjustments[name](terms)), rows);
            double[] expected = Fit(Terms, data);

            Fit(Reordered, data).ShouldBeNear(expected, 1e-8);
            Fit(Terms, Shuffled(data)).ShouldBeNear(expected, 1e-8);
            Fit(Terms, data.WithColumn("site", data.Texts("site").Select(Renamed))).ShouldBeNear(expected, 1e-8);
        }
    }

    [Fact]
    public void Every_adjustment_is_tried() =>
        Adjustments.Values.Select(create => create(Terms).Traits.Name).Distinct()
            .Should().BeEquivalentTo(AdjustmentCatalog.All.Select(traits => traits.Name));

    [Fact]
    public void Pairs_are_the_same_in_another_unit_of_the_outcome_and_with_a_column_added()
    {
        StudyData data = Draw(seed: 3, isBinary: false);
        Study study = StudyOf(Terms, Adjustment.OptimalPairs());

        study.Adjust(data.Change("y", (y, _) => 32 + (1.8 * y))).Weights.Should().Equal(study.Adjust(data).Weights);

        StudyData binary = Draw(seed: 3, isBinary: true);
        Figures(study, binary.WithColumn("later", data.Numbers("y")))[0].ShouldBeNear(Figures(study, binary)[0], 1e-12);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_seed_favours_no_outcomes_among_tied_partners(bool isBinary)
    {
        // Only the outcomes differ between the samples, so a fixed shuffle of rows sorted by them would be biased.
        const int Samples = 300;
        Study study = Study.Of("treated")
            .WithPropensity(PropensityModel.Known("score"))
            .WithAdjustment(Adjustment.GreedyPairs());
        double[] gaps = new double[Samples];
        for (int sample = 0; sample < Samples; sample++)
        {
            var random = new RandomStream(sample, stream: 1L << 40);

            // The risk varies, or many samples of a binary outcome would be the same table.
            double shift = random.NextUniform() - 0.5;
            double[] y = [.. Enumerable.Range(0, 1600).Select(_ => shift + random.NextNormal())];
            y = [.. y.Select(value => isBinary ? Math.Sign(value) : value).Order()];
            StudyData data = StudyData.Empty
                .WithColumn("treated", y.Select((_, row) => row % 400 == 200))
                .WithColumn("score", y.Select(_ => 0.5))
                .WithColumn("y", y);
            gaps[sample] = study.Adjust(data).Rows
                .Where(row => row is { IsTreated: false, Weight: > 0 })
                .Average(row => y[row.Index]) - y.Average();
        }

        // The mean of four partners has a standard deviation of one half. The margin is four standard errors.
        gaps.Average().Should().BeApproximately(0, 4 * 0.5 / Math.Sqrt(Samples));
        Math.Sqrt(gaps.Average(gap => gap * gap)).Should().BeApproximately(0.5, 0.1);
    }

    [Fact]
    public void Perfectly_balanced_arms_tie_everywhere_on_the_logit()
    {
        StudyData half = Draw(seed: 4, isBinary: false);
        StudyData data = Take(half, [.. Enumerable.Range(0, 200).Select(row => row % 100)])
            .Change("treated", (_, row) => row / 100);

        AdjustedSample sample = StudyOf(Terms, Adjustment.NearestNeighbor().WithScale(ScoreScale.Logit)).Adjust(data);

        sample.MatchesOf(150).Should().HaveCount(100);
    }

    // The value is this library's own, and is here so that every processor must give the same one.
    [Theory]
    [InlineData("age + nodes")]
    [InlineData("nodes + age")]
    public void Optimal_pairs_on_a_lattice_of_logits_are_the_same_everywhere(string terms) =>
        Study.Of("hormon")
            .WithPropensity(terms)
            .WithAdjustment(Adjustment.OptimalPairs().WithScale(ScoreScale.Logit))
            .RestrictedMean("dtime", "death", 3650)
            .Fit(Shuffled(Rotterdam))
            .Difference.Estimate.ShouldBeNear(253.08426823561103, 1e-9);

    private static Study StudyOf(string terms, Adjustment adjustment) =>
        Study.Of("treated")
            .WithPropensity(terms)
            .WithPrognostic(PrognosticModel.Linear("y", terms))
            .WithAdjustment(adjustment)
            .WithEstimand(adjustment.Traits.Estimands.Contains(Estimand.Att) ? Estimand.Att : Estimand.Ate);

    /// <summary>The estimate and, where there is one, its analytic error. Replicates are drawn by row number.</summary>
    private static double[] Figures(Study study, StudyData data)
    {
        MeanDifferenceEstimator estimator = study.MeanDifference("y");
        if (!study.Settings.Traits.AnswersForSteps)
        {
            return [estimator.WithVariance(VarianceMethod.None()).Fit(data).Difference.Estimate];
        }

        bool resamples = study.Settings.Traits.Comparison == ArmComparison.Strata;
        Effect effect =
            (resamples ? estimator.WithVariance(VarianceMethod.Asymptotic()) : estimator).Fit(data).Difference;
        return [effect.Estimate, effect.StandardError];
    }

    /// <summary>Covariates in tenths, which doubles hold only roughly, and no column of row numbers.</summary>
    private static StudyData Draw(int seed, bool isBinary)
    {
        StudyData normal = SimulatedCohort.Draw(600, seed, intercept: -1.2);
        return StudyData.Empty
            .WithColumn("y", normal.Numbers("y").Select(y => isBinary ? (y > 0 ? 1 : 0) : y))
            .WithColumn("site", normal.Numbers("x3").Select(x => x < -0.4 ? "a" : x < 0.4 ? "b" : "c"))
            .WithColumn("age", normal.Numbers("x1").Select(x => Math.Round(3 * x) / 10))
            .WithColumn("nodes", normal.Numbers("x2").Select(x => Math.Round(x) / 10))
            .WithColumn("weight", normal.Numbers("x1").Select(x => x > 0 ? 2.0 : 1))
            .WithColumn("treated", normal.Numbers("treated"));
    }

    private static string Renamed(string? level) => level == "a" ? "z" : level == "b" ? "y" : "m";

    private static StudyData Shuffled(StudyData data)
    {
        int[] rows = [.. Enumerable.Range(0, data.RowCount)];
        new RandomStream(seed: 1, stream: 0).Shuffle(rows);
        return Take(data, rows);
    }

    private static StudyData Take(StudyData data, int[] rows) =>
        StudyData.Of([.. data.ColumnNames.Select(name => data.GetColumn(name).Take(rows))]);
}
