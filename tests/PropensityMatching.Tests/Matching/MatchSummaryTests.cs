namespace PropensityMatching.Tests;

public class MatchSummaryTests
{
    private static readonly Study Training = PublicData.Training.WithEstimand(Estimand.Att);

    // Each of the two values of z has 5 treated rows, and they have 12 and 15 controls.
    [Fact]
    public void Ties_show_although_one_match_was_asked_for()
    {
        StudyData ties = StudyData.ReadCsv(Repository.PathOf("tests/PropensityMatching.Tests/Matching/ties.csv"));

        MeanDifferenceResult result =
            Study.Of("a").WithPropensity("z").WithEstimand(Estimand.Att).MeanDifference("y").Fit(ties);

        result.ToString().Should().Contain(
            "12 to 15 matches (mean 13.50) for each of 10 rows, 10 with ties; 27 donors, 27 reused, up to 5 times");
        result.Summary.Sample!.Matching.Should().Be(result.Sample.Matching);
    }

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    public void The_counts_are_those_of_the_table_of_matches(Estimand estimand)
    {
        AdjustedSample sample = Training
            .WithEstimand(estimand)
            .WithAdjustment(Adjustment.NearestNeighbor(3).WithCaliper(0.05))
            .WithMissingValues(MissingValues.DropRows)
            .Adjust(PublicData.Lalonde.Change("age", (age, row) => row % 50 == 0 ? double.NaN : age));
        StudyData table = sample.ToMatchTable();
        int[] matches = [.. table.Numbers("row").CountBy(row => row).Select(count => count.Value)];
        int[] uses = [.. table.Numbers("match").CountBy(row => row).Select(count => count.Value)];

        sample.Matching.Should().Be(new MatchSummary
        {
            RequestedMatches = 3,
            MatchedRows = matches.Length,
            FewestMatches = matches.Min(),
            MeanMatches = matches.Average(),
            MostMatches = matches.Max(),
            TiedRows = matches.Count(count => count > 3),
            Donors = uses.Length,
            ReusedDonors = uses.Count(count => count > 1),
            MostUses = uses.Max(),
            CaliperWidth = sample.Matching!.CaliperWidth,
            CaliperScale = "probability",
        });
        table.Numbers("match").Take(matches[0])
            .Should().Equal(sample.MatchesOf((int)table.Numbers("row")[0]).Select(row => (double)row));
    }

    // R 4.2.2: 0.2 * sd(predict(glm(treat ~ covariates, binomial))).
    [Fact]
    public void A_caliper_is_given_on_its_own_scale()
    {
        Adjustment pairs = Adjustment.GreedyPairs().WithScale(ScoreScale.Logit).WithCaliper(0.2);

        MatchSummary summary = Training.WithAdjustment(pairs).Adjust(PublicData.Lalonde).Matching!;

        summary.CaliperWidth!.Value.ShouldBeNear(0.36090239413);
        summary.ToString().Should().Match("1 match for each of * none reused; caliper 0.3609 in logit");
        Training.WithAdjustment(Adjustment.Weighting()).Adjust(PublicData.Lalonde).Matching.Should().BeNull();
    }

    [Fact]
    public void Every_kind_of_matching_keeps_within_a_caliper_on_a_covariate()
    {
        IReadOnlyList<double> ages = PublicData.Lalonde.Numbers("age");
        Adjustment[] adjustments =
        [
            Adjustment.NearestNeighbor(2).WithCovariateCaliper("age", 1),
            Adjustment.CovariateMatching("educ + re75", 2).WithCovariateCaliper("age", 1),
            Adjustment.GreedyPairs().WithCovariateCaliper("age", 1),
            Adjustment.OptimalPairs().WithRatio(2).WithCovariateCaliper("age", 1),
        ];
        foreach (Adjustment adjustment in adjustments)
        {
            MeanDifferenceResult result = Training.WithAdjustment(adjustment).MeanDifference("re78")
                .WithVariance(VarianceMethod.None()).Fit(PublicData.Lalonde);
            StudyData table = result.Sample.ToMatchTable();

            table.Numbers("row").Zip(table.Numbers("match"), (row, match) => ages[(int)row] - ages[(int)match])
                .Max(Math.Abs).Should().Be(1);
            result.Methods.Adjustment.Should().Contain("age within 1");
        }
    }

    [Fact]
    public void Advice_names_a_caliper_only_if_there_is_none()
    {
        CovariateMatchingAdjustment matching = Adjustment.CovariateMatching("age", 1);

        Remedies.ForOverlap(Training.WithAdjustment(matching).Settings).Should().Contain("a caliper");
        Remedies.ForOverlap(Training.WithAdjustment(matching.WithCaliper(1)).Settings).Should().NotContain("caliper");
    }
}
