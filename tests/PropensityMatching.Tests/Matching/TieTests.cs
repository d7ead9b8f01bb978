namespace PropensityMatching.Tests;

public class TieTests
{
    private const double NoCaliper = double.PositiveInfinity;
    private const int Seeds = 4000;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Equal_donors_are_paired_equally_often(bool optimal)
    {
        ScoreLine line = Line([0.5, 0.6, 0.6, 0.6, 0.6, 0.9], treatedCount: 1);

        AssertUniform([1, 2, 3, 4], seed => Pairs(line, optimal, seed).DonorsOf(0).Single());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Equal_recipients_get_a_scarce_donor_equally_often(bool optimal)
    {
        ScoreLine line = Line([0.5, 0.5, 0.5, 0.5, 0.6], treatedCount: 4);

        AssertUniform([0, 1, 2, 3], seed => Served(Pairs(line, optimal, seed)));
    }

    [Fact]
    public void Greedy_takes_equidistant_donors_on_either_side_equally_often()
    {
        ScoreLine line = Line([0.3, 0.2, 0.4, 0.4, 0.4], treatedCount: 1);

        AssertUniform([1, 2, 3, 4], seed => Pairs(line, optimal: false, seed).DonorsOf(0).Single());
    }

    [Fact]
    public void Optimal_pairs_take_equidistant_donors_on_either_side_equally_often()
    {
        ScoreLine line = Line([0.3, 0.2, 0.4], treatedCount: 1);

        AssertUniform([1, 2], seed => Pairs(line, optimal: true, seed).DonorsOf(0).Single());
    }

    [Fact]
    public void A_random_order_puts_each_recipient_first_equally_often()
    {
        ScoreLine line = Line([0.1, 0.2, 0.3, 0.4, 0.5], treatedCount: 4);

        AssertUniform([0, 1, 2, 3], seed => Served(line.GreedyPairs(true, 1, NoCaliper, GreedyOrder.Random, seed)));
    }

    [Fact]
    public void Tied_donors_are_drawn_equally_often()
    {
        double[] scores = [0.3, 0.2, 0.4, 0.4, 0.4, 0.9];
        bool[] treated = [true, false, false, false, false, false];
        Matches onLine = Line(scores, treatedCount: 1).Neighbors(true, 1, NoCaliper);
        Matches inSpace = SpatialNeighbors.Match([scores], treated, null, true, 1, NoCaliper, Execution.Serial);
        var random = new RandomStream(1, 0);

        AssertUniform([1, 2, 3, 4], _ => onLine.DrawDonor(0, ref random));
        AssertUniform([1, 2, 3, 4], _ => inSpace.DrawDonor(0, ref random));
    }

    [Fact]
    public void A_million_rows_with_16_scores_complete()
    {
        const int Size = 1_000_000;
        var random = new Random(1);
        double[] scores = [.. Enumerable.Range(0, Size).Select(_ => random.Next(16) / 16.0)];
        bool[] treated = [.. scores.Select(_ => random.Next(4) == 0)];
        int treatedCount = treated.Count(value => value);
        var line = new ScoreLine(scores, treated, null, Execution.Serial);

        Matches[] results =
        [
            line.Neighbors(true, 5, NoCaliper),
            line.OptimalPairs(true, 2, 0.1, seed: 1),
            line.GreedyPairs(true, 2, 0.1, GreedyOrder.Random, seed: 1),
            SpatialNeighbors.Match([scores, scores], treated, null, true, 5, NoCaliper, Execution.Serial),
        ];

        foreach (Matches matches in results)
        {
            (double[] weights, double[] means) = (new double[Size], [.. scores]);
            matches.AddDonorWeights(weights);
            matches.MeanOverDonors(scores, means);
            matches.CountMatched.Should().Be(treatedCount);
            weights.Sum().Should().BeApproximately(treatedCount, 1e-3);
            Assert.Equal(scores.AsSpan(), means.AsSpan());
        }
    }

    [Fact]
    public void Separated_arms_whose_long_sets_all_differ_complete()
    {
        // Seen from afar, a large share of the crowded donors tie, and each recipient sees a slightly different share.
        const int Half = 200_000;
        double[] scores =
            [.. Enumerable.Range(0, 2 * Half).Select(unit => unit < Half ? (unit + 1.0) / Half : unit * 1e-14)];
        Matches matches = Line(scores, treatedCount: Half).Neighbors(true, 1, NoCaliper);

        double[] weights = new double[scores.Length];
        matches.AddDonorWeights(weights);

        matches.DonorCount(Half - 1).Should().BeCloseTo(Half / 2, 5);
        weights.Sum().Should().BeApproximately(Half, 1e-3);
        weights[Half].Should().Be(0);
    }

    private static ScoreLine Line(double[] scores, int treatedCount) =>
        new(scores, [.. scores.Select((_, unit) => unit < treatedCount)], null, Execution.Serial);

    private static Matches Pairs(ScoreLine line, bool optimal, int seed) => optimal
        ? line.OptimalPairs(true, 1, NoCaliper, seed)
        : line.GreedyPairs(true, 1, NoCaliper, GreedyOrder.HighestScoreFirst, seed);

    private static int Served(Matches matches) => Enumerable.Range(0, 4).Single(unit => matches.DonorCount(unit) == 1);

    private static void AssertUniform(int[] units, Func<int, int> choose)
    {
        ILookup<int, int> seedsByChoice = Enumerable.Range(0, Seeds).ToLookup(choose);

        // The margin is about four standard errors.
        seedsByChoice.Select(seeds => seeds.Key).Should().BeEquivalentTo(units);
        seedsByChoice.Should().AllSatisfy(seeds => seeds.Count().Should().BeCloseTo(Seeds / units.Length, 110));
    }
}
