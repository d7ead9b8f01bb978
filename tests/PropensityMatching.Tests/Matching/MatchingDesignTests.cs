using System.Text.Json;

namespace PropensityMatching.Tests;

public class MatchingDesignTests
{
    private static readonly StudyData Lalonde = PublicData.Lalonde;
    private static readonly Study Treated = PublicData.Training.WithEstimand(Estimand.Att);

    [Fact]
    public void Optimal_pairs_with_quotas_or_in_space_equal_brute_force() =>
        MatchingProblem.ForAll(1000, largestSize: 24, dimensions: 3, problem =>
        {
            (ScoreLine line, Func<int, int, double> cost) = Pose(problem);
            int[] donors = [.. problem.Donors];
            double[][] costs =
            [
                .. problem.Recipients.SelectMany(unit => Enumerable.Repeat(unit, line.Quotas![unit]))
                    .Select(unit => Array.ConvertAll(donors, donor => cost(unit, donor))),
            ];
            (int count, double least) = AssignmentSolver.Solve(costs, donors.Length);

            Matches matches = line.OptimalPairs(problem.TreatedReceive, problem.Count, problem.Caliper, seed: 1);

            problem.Recipients.Should().NotContain(unit => matches.DonorCount(unit) > line.Quotas![unit]);
            problem.Recipients.SelectMany(matches.DonorsOf).Should().HaveCount(count).And.OnlyHaveUniqueItems();
            problem.Recipients.Sum(unit => matches.DonorsOf(unit).Sum(donor => cost(unit, donor)))
                .Should().BeApproximately(least, 1e-7);
        });

    [Fact]
    public void Greedy_pairs_with_quotas_or_in_space_equal_brute_force() =>
        MatchingProblem.ForAll(1000, largestSize: 40, dimensions: 3, problem =>
        {
            if (problem.Scores.Distinct().Count() < problem.Size || problem.Size < 12)
            {
                return;
            }

            (ScoreLine line, Func<int, int, double> cost) = Pose(problem);
            Matches matches = line.GreedyPairs(
                problem.TreatedReceive, problem.Count, problem.Caliper, GreedyOrder.HighestScoreFirst, seed: 1);

            List<int> free = [.. problem.Donors];
            List<(int, int)> expected = [];
            for (int round = 0; round < problem.Count; round++)
            {
                foreach (int unit in problem.Recipients.Where(unit => line.Quotas![unit] > round)
                    .OrderBy(unit => -problem.Scores[unit]))
                {
                    foreach (int donor in free.Where(donor => double.IsFinite(cost(unit, donor)))
                        .OrderBy(donor => cost(unit, donor)).Take(1))
                    {
                        expected.Add((unit, donor));
                        free.Remove(donor);
                    }
                }
            }

            problem.Recipients.SelectMany(unit => matches.DonorsOf(unit).Select(donor => (unit, donor))).Order()
                .Should().Equal(expected.Order());
        });

    [Fact]
    public void A_variable_ratio_follows_the_odds_of_being_a_control()
    {
        StudyData data = SimulatedCohort.Draw(600, seed: 3, intercept: -2);
        AdjustedSample sample = Study.Of("treated").WithPropensity("x1 + x2")
            .WithAdjustment(Adjustment.GreedyPairs().WithVariableRatio(5))
            .Adjust(data);

        SampleRow[] treated = [.. sample.Rows.Where(row => row.IsTreated == true)];
        treated.Select(row => sample.MatchesOf(row.Index).Count)
            .Should().Equal(treated.Select(row => Math.Clamp((int)((1 - row.Score) / row.Score), 1, 5)));
    }

    // R 4.2.2: the treated-weighted mean of the strata's differences, by tapply.
    [Fact]
    public void Coarsened_exact_matching_agrees_with_R()
    {
        MeanDifferenceResult result = Study.Of("treat").WithEstimand(Estimand.Att)
            .WithAdjustment(Adjustment.CoarsenedExact("cut(age, c(0, 20, 25, 35, 99)) + race + married + I(re74 > 0)"))
            .MeanDifference("re78")
            .Fit(Lalonde);

        result.Difference.Estimate.ShouldBeNear(-111.8436814395);
        (result.Sample.Treated.UsedRowCount, result.Sample.Control.UsedRowCount).Should().Be((170, 237));
        result.Warnings.Select(warning => warning.Code).Should().Contain(WarningCode.EstimandChanged);
        result.Sample.Balance.Covariates.Select(covariate => covariate.Name).Should().Contain("age");
    }

    [Fact]
    public void Numbers_get_bins_by_the_rule_of_Sturges_unless_matching_is_exact()
    {
        int Cells(Adjustment adjustment) =>
            Study.Of("treat").WithAdjustment(adjustment).Adjust(Lalonde).Rows.DistinctBy(row => row.Group).Count();

        Cells(Adjustment.CoarsenedExact("age")).Should().Be(11);
        Cells(Adjustment.CoarsenedExact("age").WithBins(5)).Should().Be(5);
        Cells(Adjustment.CoarsenedExact("age").WithoutBins()).Should().Be(Lalonde.Numbers("age").Distinct().Count());
    }

    [Fact]
    public void Exact_pairs_have_the_error_of_their_differences()
    {
        double[] differences = [1, 4, -2, 3, 0, 5, 2, -1, 3, 1, 2, 6];
        StudyData data = StudyData.Empty
            .WithColumn("pair", Enumerable.Range(0, 24).Select(row => row / 2))
            .WithColumn("a", Enumerable.Range(0, 24).Select(row => row % 2))
            .WithColumn(
                "y", Enumerable.Range(0, 24).Select(row => (100.0 * (row / 2)) + (row % 2 * differences[row / 2])));

        Effect effect = Study.Of("a").WithAdjustment(Adjustment.CoarsenedExact("pair").WithoutBins())
            .MeanDifference("y").WithVariance(VarianceMethod.Linearization()).Fit(data).Difference;

        double squares = differences.Sum(difference => Math.Pow(difference - differences.Average(), 2));
        effect.StandardError.ShouldBeNear(Math.Sqrt(squares * 24 / 23) / 12);
    }

    [Fact]
    public void Known_weights_give_the_estimate_of_their_source_and_are_taken_as_fixed()
    {
        MeanDifferenceResult fitted = Treated.WithAdjustment(Adjustment.Weighting())
            .MeanDifference("re78").WithVariance(VarianceMethod.Robust()).Fit(Lalonde);
        MeanDifferenceEstimator known = Study.Of("treat").WithEstimand(Estimand.Att)
            .WithAdjustment(Adjustment.KnownWeights("w")).MeanDifference("re78").WithVariance(VarianceMethod.Robust());

        MeanDifferenceResult result = known.Fit(Lalonde.WithColumn("w", fitted.Sample.Weights));

        result.Difference.Estimate.ShouldBeNear(fitted.Difference.Estimate, 1e-12);
        result.Difference.StandardError.ShouldBeNear(fitted.Difference.StandardError, 1e-12);
        result.Methods.Adjustment.Should().Contain("taken as fixed");
        Assert.Throws<StudyDataException>(
            () => known.Fit(Lalonde.WithColumn("w", fitted.Sample.Weights.Select(w => w - 0.5))))
            .Column.Should().Be("w");
    }

    [Fact]
    public void Chosen_matches_give_the_fit_of_that_number_and_the_grounds()
    {
        Study study = Treated.WithAdjustment(Adjustment.NearestNeighbor().WithChosenMatches(10));

        MeanDifferenceResult result = study.MeanDifference("re78").Fit(Lalonde);

        MatchSummary matching = result.Sample.Matching!;
        matching.Candidates.Select(tried => tried.Matches).Should().Equal(1, 2, 3, 5, 8, 10);
        MatchCandidate chosen = matching.Candidates.Single(tried => tried.Matches == matching.RequestedMatches);
        chosen.StandardError
            .Should().Be(result.Difference.StandardError).And.BeLessThan(matching.Candidates[0].StandardError);
        Treated.WithAdjustment(Adjustment.NearestNeighbor(chosen.Matches)).MeanDifference("re78").Fit(Lalonde)
            .Difference.Should().Be(result.Difference);
        JsonSerializer.Deserialize<ResultSummary>(JsonSerializer.Serialize(result)).Should().Be(result.Summary);
        Assert.Throws<InvalidOperationException>(() => study.Adjust(Lalonde)).Message
            .Should().Contain("WithChosenMatches");
    }

    [Fact]
    public void Regression_after_matching_is_weighted_least_squares()
    {
        MeanDifferenceResult result = Treated.MeanDifference("re78").WithCovariates("age + re74").Fit(Lalonde);

        string[] columns = ["treat", "age", "re74"];
        double[][] rows = [.. Enumerable.Range(0, 614)
            .Select(row => columns.Select(name => Lalonde.Numbers(name)[row]).ToArray())];
        double[] coefficients = MathNet.Numerics.LinearRegression.WeightedRegression.Weighted(
            rows, [.. Lalonde.Numbers("re78")], [.. result.Sample.Weights], intercept: true);
        result.Difference.Estimate.ShouldBeNear(coefficients[1]);
        result.FitCrude().Effects[0].Estimate.ShouldBeNear(-635.026, 1e-5);
    }

    [Fact]
    public void Regression_is_refused_beside_another_outcome_model_or_a_variance_that_ignores_it()
    {
        MeanDifferenceEstimator corrected =
            Treated.WithAdjustment(Adjustment.CovariateMatching("age", 1)).MeanDifference("re78");
        MeanDifferenceEstimator redrawn =
            Treated.MeanDifference("re78").WithVariance(VarianceMethod.DoubleResampling(50));

        Assert.Throws<InvalidOperationException>(() => corrected.WithCovariates("age")).Message
            .Should().Contain("WithoutBiasCorrection");
        Assert.Throws<InvalidOperationException>(() => redrawn.WithCovariates("age")).Message
            .Should().Contain("Valid here: Asymptotic");
    }

    [Fact]
    public void Designs_are_compared_on_all_their_covariates_without_an_outcome()
    {
        Dictionary<string, Study> studies = new()
        {
            ["Weights"] = Treated.WithAdjustment(Adjustment.Weighting()),
            ["Cells"] =
                Study.Of("treat").WithEstimand(Estimand.Att).WithAdjustment(Adjustment.CoarsenedExact("age + race")),
            ["Nobody"] = Treated.WithAdjustment(Adjustment.Weighting().WithTrimming(0.4999)),
        };

        var comparison = DesignComparison.Of(Lalonde, studies);

        BalanceTable weighted = studies["Weights"].Adjust(Lalonde).BalanceWith(BalanceDenominator.Pooled);
        comparison.Designs[0].Sample!.Balance.Should().Be(weighted);
        comparison.Designs[1].Sample!.Balance!.Covariates.Should().HaveSameCount(weighted.Covariates);
        comparison.Designs[1].LostRowCount.Should().Be(studies["Cells"].Adjust(Lalonde).Unmatched.Count);
        comparison.ToString().Should().Contain("Nobody could not be fitted");
        JsonSerializer.Deserialize<DesignComparison>(JsonSerializer.Serialize(comparison)).Should().Be(comparison);

        studies["Double"] =
            Treated.WithAdjustment(Adjustment.DoubleScore(1)).WithPrognostic(PrognosticModel.Linear("re78", "age"));
        Assert.Throws<ArgumentException>(() => DesignComparison.Of(Lalonde, studies)).Message
            .Should().Contain("'Double' reads");
    }

    // Half of the problems measure distance in two other coordinates. Equal scores have equal quotas.
    private static (ScoreLine Line, Func<int, int, double> Cost) Pose(MatchingProblem problem)
    {
        ScoreLine line = problem.Line;
        line.Coordinates = problem.Size % 2 == 0 && problem.Size > 0 ? problem.Coordinates[1..] : null;
        line.Quotas = [.. problem.Scores.Select(score => 1 + (int)(Math.Abs((7 * score) + 0.01) % problem.Count))];
        double[][] columns = line.Coordinates ?? [problem.Scores];
        return (line, (unit, other) =>
            problem.Strata?[unit] == problem.Strata?[other]
            && Math.Abs(problem.Scores[unit] - problem.Scores[other]) <= problem.Caliper + 1e-12
            && problem.CovariateCalipers.All(caliper => caliper.Allows(unit, other))
                ? Math.Sqrt(columns.Sum(column => Math.Pow(column[unit] - column[other], 2)))
                : double.PositiveInfinity);
    }
}
