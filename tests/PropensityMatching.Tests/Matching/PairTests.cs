namespace PropensityMatching.Tests;

public class PairTests
{
    [Theory]
    [InlineData(4000, 24)]
    [InlineData(400, 90)]
    public void Optimal_pairs_equal_a_plain_assignment_solver(int cases, int largestSize) =>
        MatchingProblem.ForAll(cases, largestSize, dimensions: 1, problem =>
        {
            int[] donors = [.. problem.Donors];
            double[][] costs = [.. problem.Recipients.SelectMany(unit => Enumerable.Repeat(
                Array.ConvertAll(donors, donor =>
                    problem.Allows(unit, donor) ? problem.Distance(unit, donor) : double.PositiveInfinity),
                problem.Count))];
            (int count, double total) = AssignmentSolver.Solve(costs, donors.Length);

            // Under calipers on covariates each distance is rounded to a billionth of the scores' range.
            double tolerance = 1e-9 * (problem.CovariateCalipers.Length == 0 ? 1 : 1 + (3 * count));
            (int Recipient, int Donor)[] pairs = ValidPairs(problem, Optimal(problem));

            Assert.Equal(count, pairs.Length);
            Assert.Equal(total, pairs.Sum(pair => problem.Distance(pair.Recipient, pair.Donor)), tolerance);
        });

    [Fact]
    public void Optimal_pairs_keep_both_arms_in_order() =>
        MatchingProblem.ForAll(300, largestSize: 2000, dimensions: 1, drawn =>
        {
            MatchingProblem problem = drawn with { CovariateCalipers = [] };
            foreach (var stratum in ValidPairs(problem, Optimal(problem)).GroupBy(pair => problem.Strata?[pair.Donor]))
            {
                double[] donorScores = [.. stratum
                    .OrderBy(pair => (problem.Scores[pair.Recipient], problem.Scores[pair.Donor]))
                    .Select(pair => problem.Scores[pair.Donor])];
                Assert.True(donorScores.SequenceEqual(donorScores.Order()));
            }
        });

    [Fact]
    public void Equal_recipients_share_scarce_donors_evenly()
    {
        bool[] treated = [true, true, true, false, false, false, false];
        var problem = new MatchingProblem([new double[7]], treated, null, TreatedReceive: true, Count: 3, Caliper: 1);

        problem.Recipients.Select(Optimal(problem).DonorCount).Should().BeEquivalentTo([1, 1, 2]);
    }

    [Theory]
    [InlineData(GreedyOrder.HighestScoreFirst)]
    [InlineData(GreedyOrder.LowestScoreFirst)]
    public void Greedy_pairs_equal_a_naive_greedy_when_nothing_ties(GreedyOrder order) =>
        MatchingProblem.ForAll(1000, largestSize: 120, dimensions: 1, problem =>
        {
            if (problem.Scores.Distinct().Count() < problem.Size || problem.Scores.Any(score => score * 320 % 1 == 0))
            {
                return;
            }

            int sign = order == GreedyOrder.LowestScoreFirst ? 1 : -1;
            int[] turns = [.. problem.Recipients.OrderBy(unit => sign * problem.Scores[unit])];
            List<int> free = [.. problem.Donors];
            List<(int, int)> expected = [];
            foreach (int unit in Enumerable.Repeat(turns, problem.Count).SelectMany(round => round))
            {
                int nearest = free.Where(donor => problem.Allows(unit, donor))
                    .OrderBy(donor => problem.Distance(unit, donor))
                    .FirstOrDefault(-1);
                if (free.Remove(nearest))
                {
                    expected.Add((unit, nearest));
                }
            }

            Assert.Equal(expected.Order(), ValidPairs(problem, Greedy(problem, order)));
        });

    [Theory]
    [InlineData(GreedyOrder.HighestScoreFirst)]
    [InlineData(GreedyOrder.LowestScoreFirst)]
    [InlineData(GreedyOrder.Random)]
    public void Greedy_pairs_pass_over_no_better_free_donor(GreedyOrder order) =>
        MatchingProblem.ForAll(1000, largestSize: 80, dimensions: 1, problem =>
        {
            Matches matches = Greedy(problem, order);
            int[] free = [.. problem.Donors.Except(ValidPairs(problem, matches).Select(pair => pair.Donor))];
            foreach (int unit in problem.Recipients)
            {
                double farthest = matches.DonorCount(unit) < problem.Count
                    ? double.PositiveInfinity
                    : matches.DonorsOf(unit).Max(donor => problem.Distance(unit, donor));
                Assert.DoesNotContain(
                    free, donor => problem.Allows(unit, donor) && problem.Distance(unit, donor) < farthest - 1e-12);
            }
        });

    [Fact]
    public void Greedy_pairs_are_unchanged_by_a_covariate_caliper_that_forbids_nothing() =>
        MatchingProblem.ForAll(60, largestSize: 1500, dimensions: 1, problem =>
        {
            MatchingProblem free = problem with { CovariateCalipers = [] };
            double[] ages = [.. Enumerable.Range(0, problem.Size).Select(unit => unit % 7.0)];
            MatchingProblem limited = problem with { CovariateCalipers = [new(ages, Width: 6)] };

            Assert.Equal(
                ValidPairs(free, Greedy(free, GreedyOrder.Random)),
                ValidPairs(limited, Greedy(limited, GreedyOrder.Random)));
        });

    [Theory]
    [InlineData(null)]
    [InlineData(GreedyOrder.HighestScoreFirst)]
    [InlineData(GreedyOrder.Random)]
    public void Neither_rounding_nor_the_order_of_rows_and_strata_changes_a_pair(GreedyOrder? order) =>
        MatchingProblem.ForAll(500, largestSize: 150, dimensions: 1, drawn =>
        {
            // Shifted from zero, since scores that are all noise about zero have no scale to judge it by.
            int[] rows = [.. Enumerable.Range(0, drawn.Size)];
            MatchingProblem problem = (drawn with { Coordinates = [[.. drawn.Scores.Select(score => score + 2)]] })
                .Reorder(rows);
            var random = new Random(1);
            random.Shuffle(rows);
            MatchingProblem moved = problem.Reorder(rows);
            moved = moved with
            {
                Coordinates = [[.. moved.Scores.Select(score => score + (2e-15 * (random.NextDouble() - 0.5)))]],
                Strata = moved.Strata?.Select(stratum => stratum ^ 1).ToArray(),
            };

            Assert.Equal(
                Pairs(problem),
                Pairs(moved).Select(pair => (rows[pair.Recipient], rows[pair.Donor])).Order());

            (int Recipient, int Donor)[] Pairs(MatchingProblem posed) =>
                ValidPairs(posed, order is GreedyOrder greedy ? Greedy(posed, greedy) : Optimal(posed));
        });

    private static Matches Optimal(MatchingProblem problem) =>
        problem.Line.OptimalPairs(problem.TreatedReceive, problem.Count, problem.Caliper, seed: 7);

    private static Matches Greedy(MatchingProblem problem, GreedyOrder order) =>
        problem.Line.GreedyPairs(problem.TreatedReceive, problem.Count, problem.Caliper, order, seed: 7);

    /// <summary>The pairs in ascending order, once they are seen to meet every constraint.</summary>
    private static (int Recipient, int Donor)[] ValidPairs(MatchingProblem problem, Matches matches)
    {
        (int Recipient, int Donor)[] pairs = [.. Enumerable.Range(0, problem.Size)
            .SelectMany(unit => matches.DonorsOf(unit).Select(donor => (unit, donor)))];
        double[] expectedWeights = new double[problem.Size];
        foreach ((int recipient, int donor) in pairs)
        {
            Assert.True(problem.Allows(recipient, donor) && matches.DonorCount(recipient) <= problem.Count);
            Assert.True(expectedWeights[donor] == 0, "A donor is used twice.");
            expectedWeights[donor] = 1.0 / matches.DonorCount(recipient);
        }

        double[] weights = new double[problem.Size];
        matches.AddDonorWeights(weights);
        Assert.Equal(expectedWeights.AsSpan(), weights.AsSpan());
        Assert.Equal(pairs.DistinctBy(pair => pair.Recipient).Count(), matches.CountMatched);
        return pairs;
    }
}
