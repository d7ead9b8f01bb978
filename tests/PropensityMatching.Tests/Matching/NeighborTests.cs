namespace PropensityMatching.Tests;

public class NeighborTests
{
    private const double NoCaliper = double.PositiveInfinity;

    public static TheoryData<int> OneToTwelve => [.. Enumerable.Range(1, 12)];

    [Fact]
    public void On_the_line_equal_brute_force()
    {
        MatchingProblem.ForAll(1500, largestSize: 60, dimensions: 1, problem => AssertExact(problem, OnLine));
        MatchingProblem.ForAll(30, largestSize: 1500, dimensions: 1, problem => AssertExact(problem, OnLine));
    }

    [Theory]
    [MemberData(nameof(OneToTwelve))]
    public void In_space_equal_brute_force(int dimensions)
    {
        MatchingProblem.ForAll(100, largestSize: 100, dimensions, problem => AssertExact(problem, InSpace));
        MatchingProblem.ForAll(15, largestSize: 1200, dimensions, problem => AssertExact(problem, InSpace));
    }

    [Fact]
    public void In_200_dimensions_equal_brute_force() =>
        MatchingProblem.ForAll(10, largestSize: 400, dimensions: 200, problem => AssertExact(problem, InSpace));

    [Theory]
    [InlineData(70)]
    [InlineData(int.MaxValue)]
    public void Many_matches_equal_brute_force(int count) =>
        MatchingProblem.ForAll(20, largestSize: 400, dimensions: 1, problem =>
        {
            AssertExact(problem with { Count = count }, OnLine);
            AssertExact(problem with { Count = count }, InSpace);
        });

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_deep_tree_on_any_thread_count_equals_brute_force(int strataCount)
    {
        const int Size = 100_000;
        var random = new Random(strataCount);
        var problem = new MatchingProblem(
            [Fill(Size, _ => random.NextDouble()), Fill(Size, _ => random.NextDouble()), Fill(Size, _ => 1.0)],
            Fill(Size, _ => random.Next(4) == 0), Fill(Size, _ => random.Next(strataCount)), true, 3, NoCaliper);

        Matches serial = InSpace(problem);
        Matches parallel = SpatialNeighbors.Match(
            problem.Coordinates, problem.Treated, problem.Strata, true, 3, NoCaliper, new Execution(3, default));

        Assert.Equal(Weights(serial, Size), Weights(parallel, Size));
        foreach (int unit in problem.Recipients.Take(40))
        {
            Assert.Equal(BruteForce(problem, unit), parallel.DonorsOf(unit));
        }
    }

    [Fact]
    public void The_line_is_the_same_on_any_thread_count()
    {
        var random = new Random(1);
        double[] scores = Fill(50_000, _ => random.Next(20_000) / 20_000.0);
        bool[] treated = Fill(scores.Length, unit => random.NextDouble() < scores[unit]);

        Assert.Equal(WeightsOn(threads: 1), WeightsOn(threads: 4));

        double[] WeightsOn(int threads) => Weights(
            new ScoreLine(scores, treated, null, new Execution(threads, default)).Neighbors(true, 2, NoCaliper),
            scores.Length);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Row_order_changes_no_weight(int dimensions) =>
        MatchingProblem.ForAll(100, largestSize: 300, dimensions, problem =>
        {
            Func<MatchingProblem, Matches> match = dimensions == 1 ? OnLine : InSpace;
            int[] rows = Fill(problem.Size, row => row);
            new Random(1).Shuffle(rows);

            double[] weights = Weights(match(problem), problem.Size);
            AssertClose([.. rows.Select(row => weights[row])], Weights(match(problem.Reorder(rows)), problem.Size));
        });

    [Fact]
    public void Scores_that_differ_by_rounding_tie_at_distance_zero() =>
        AssertDonorsOfFirst([0.3, 0.3, 0.1 + 0.2, 0.3 + 1e-10], NoCaliper, [1, 2]);

    [Fact]
    public void Ties_end_at_a_relative_billionth() =>
        AssertDonorsOfFirst([0, 1, -1 - 0.9e-9, 1 + 1.1e-9], NoCaliper, [1, 2]);

    [Fact]
    public void The_caliper_takes_in_a_distance_that_equals_it_but_for_rounding() =>
        AssertDonorsOfFirst([0.3, 0.2, 0.4, 0.400001], caliper: 0.1, [1, 2]);

    [Fact]
    public void Neither_an_outlier_nor_a_tiny_scale_makes_ties()
    {
        AssertDonorsOfFirst([1, 1.001, 1.002, 1e15], NoCaliper, [1]);
        AssertDonorsOfFirst([1e-20, 2e-20, 3e-20], NoCaliper, [1]);
    }

    [Fact]
    public void Nearest_in_own_arm_equals_brute_force() =>
        MatchingProblem.ForAll(300, largestSize: 60, dimensions: 1, problem =>
        {
            int[] nearest = problem.Line.NearestInOwnArm();
            for (int unit = 0; unit < problem.Size; unit++)
            {
                int[] peers = [.. Enumerable.Range(0, problem.Size).Where(other => other != unit
                    && problem.Treated[other] == problem.Treated[unit] && problem.ShareStratum(unit, other))];
                double least = peers.Select(peer => problem.Distance(unit, peer)).DefaultIfEmpty().Min();
                IEnumerable<int> allNearest = peers.Where(peer => problem.Distance(unit, peer) <= least + 1e-15);
                Assert.Contains(nearest[unit], allNearest.DefaultIfEmpty(-1));
            }
        });

    [Fact]
    public void Tied_units_get_different_neighbours_that_do_not_follow_the_rows()
    {
        int[] nearest = new ScoreLine(new double[1000], new bool[1000], null, Execution.Serial).NearestInOwnArm();

        nearest.Should().OnlyHaveUniqueItems();
        nearest.Select((other, unit) => Math.Abs(other - unit)).Average().Should().BeApproximately(333, 30);
    }

    [Fact]
    public void Bad_input_and_cancellation_throw()
    {
        var problem = new MatchingProblem([[0, 1]], [true, false], null, true, 1, NoCaliper);
        foreach (Func<MatchingProblem, Matches> match in new[] { OnLine, InSpace })
        {
            Assert.Throws<ArgumentException>(() => match(problem with { Coordinates = [[0, double.NaN]] }));
            Assert.Throws<ArgumentOutOfRangeException>(() => match(problem with { Count = 0 }));
            Assert.Throws<ArgumentOutOfRangeException>(() => match(problem with { Caliper = double.NaN }));
        }

        var cancelled = new Execution(2, new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => new ScoreLine([0, 1], [true, false], null, cancelled));
        Assert.Throws<OperationCanceledException>(
            () => SpatialNeighbors.Match([[0, 1]], [true, false], null, true, 1, NoCaliper, cancelled));
    }

    private static Matches OnLine(MatchingProblem problem) =>
        problem.Line.Neighbors(problem.TreatedReceive, problem.Count, problem.Caliper);

    private static Matches InSpace(MatchingProblem problem) => SpatialNeighbors.Match(
        new MatchingSpace(problem.Coordinates, problem.Treated, problem.Strata, problem.CovariateCalipers),
        problem.TreatedReceive,
        problem.Count,
        problem.Caliper,
        Execution.Serial);

    private static T[] Fill<T>(int length, Func<int, T> value) => [.. Enumerable.Range(0, length).Select(value)];

    private static double[] Weights(Matches matches, int size)
    {
        double[] weights = new double[size];
        matches.AddDonorWeights(weights);
        return weights;
    }

    private static int[] BruteForce(MatchingProblem problem, int unit)
    {
        int[] pool = [.. problem.Donors.Where(donor => problem.Allows(unit, donor))];
        double last = pool.Select(donor => problem.Distance(unit, donor)).Order().Take(problem.Count).LastOrDefault();
        double reach = (last * (1 + 1e-9)) + 1e-14;
        return [.. pool.Where(donor => problem.Distance(unit, donor) <= reach)];
    }

    private static void AssertDonorsOfFirst(double[] scores, double caliper, int[] expected)
    {
        var problem = new MatchingProblem([scores], Fill(scores.Length, unit => unit == 0), null, true, 1, caliper);
        OnLine(problem).DonorsOf(0).Should().Equal(expected);
        InSpace(problem).DonorsOf(0).Should().Equal(expected);
    }

    /// <summary>Checks every member of the result against the sets that brute force finds.</summary>
    private static void AssertExact(MatchingProblem problem, Func<MatchingProblem, Matches> match)
    {
        Matches matches = match(problem);
        int size = problem.Size;
        int[][] sets = Fill(
            size, unit => problem.Treated[unit] == problem.TreatedReceive ? BruteForce(problem, unit) : []);
        (double[] weights, double[] squares) = (new double[size], new double[size]);
        var random = new RandomStream(1, 0);
        for (int unit = 0; unit < size; unit++)
        {
            Assert.Equal(sets[unit].AsSpan(), matches.DonorsOf(unit).AsSpan());
            Assert.Equal(sets[unit].Length, matches.DonorCount(unit));
            Assert.True(sets[unit].Length == 0 || sets[unit].Contains(matches.DrawDonor(unit, ref random)));
            foreach (int donor in sets[unit])
            {
                weights[donor] += 1.0 / sets[unit].Length;
                squares[donor] += 1.0 / sets[unit].Length / sets[unit].Length;
            }
        }

        // The value of a unit that is no one's donor must not leak into any mean.
        double[] values = Fill(size, unit => weights[unit] > 0 ? Math.Sqrt(unit) : double.NaN);
        (double[] means, double[] actualSquares) = (Fill(size, _ => -1.0), new double[size]);
        matches.MeanOverDonors(values, means);
        matches.AddSquaredShares(actualSquares);

        Assert.Equal(sets.Count(set => set.Length > 0), matches.CountMatched);
        AssertClose(weights, Weights(matches, size));
        AssertClose(squares, actualSquares);
        AssertClose([.. sets.Select(set => set.Select(donor => values[donor]).DefaultIfEmpty(-1).Average())], means);
    }

    /// <summary>The tolerance is relative, so that a zero must be exact.</summary>
    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (left, right) => Math.Abs(left - right) <= 1e-12 * Math.Abs(left));
}
