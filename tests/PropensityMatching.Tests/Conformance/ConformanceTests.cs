using System.Text.Json;
using System.Text.Json.Nodes;

namespace PropensityMatching.Tests;

/// <summary>What every valid combination promises, checked on each of them.</summary>
public class ConformanceTests
{
    internal static readonly StudyData Data =
        SimulatedCohort.Draw(240, seed: 1, intercept: -0.4).WithReplicateWeights();

    public static TheoryData<int> Adjustments => [.. Enumerable.Range(0, Case.Adjustments.Length)];

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Results_are_finite_and_the_same_on_any_number_of_threads(int adjustment)
    {
        // The ATC is the ATT with the arms swapped, which SymmetryTests shows.
        double[][] before = Snapshot();
        foreach (Case valid in Valid(adjustment).Where(valid => valid.Estimand != Estimand.Atc))
        {
            EffectResult result = valid.Fit(Data);
            foreach (Effect effect in result.Effects)
            {
                Assert.True(
                    effect is { StandardError: > 0 and < 1e3 } && effect.Lower < effect.Upper,
                    $"{valid}: {effect}");
            }

            Assert.True(result.Effects[0].PValue is >= 0 and <= 1, $"{valid}");
            Assert.True(result.Effects.SequenceEqual(valid.Fit(Data, threads: 3).Effects), $"{valid}");
            bool isSound = valid.Rule!.Caveat is null
                || (valid.Rule == Suitability.TakesScoreAsKnown && valid.Combination.ScoresAreGiven);
            Assert.True(isSound == !result.Warnings.Any(IsAboutTheMethod), $"{valid}");
        }

        Snapshot().Should().BeEquivalentTo(before, options => options.WithStrictOrdering());
    }

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Cancellation_stops_the_fit_within_a_replicate(int adjustment)
    {
        foreach (Case valid in Valid(adjustment).Where(valid => valid.Estimand != Estimand.Atc))
        {
            Assert.Throws<OperationCanceledException>(() =>
                valid.Fit(Data, token: new CancellationToken(canceled: true)));
            using var source = new CancellationTokenSource();
            var progress = new CancellingProgress(source);
            Exception? stopped = Record.Exception(() => valid.Fit(Data, threads: 1, progress, source.Token));

            Assert.True(
                progress.Reports == 0
                    ? stopped is null
                    : (stopped, progress.Reports) is (OperationCanceledException, 1),
                $"{valid}");
        }
    }

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Invalid_combinations_are_refused_with_the_valid_ones_named(int adjustment)
    {
        foreach (Case invalid in Case.All(Case.Adjustments[adjustment]).Where(candidate => candidate.Rule is null))
        {
            Assert.Matches(
                @"Valid (here|adjustments for [^:]+): \w+",
                Assert.Throws<InvalidOperationException>(() => invalid.Fit(Data)).Message);
        }
    }

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Results_print_and_serialise_without_the_data(int adjustment)
    {
        foreach (Case valid in Valid(adjustment).DistinctBy(valid => (valid.Effect, valid.Sampling)))
        {
            EffectResult result = valid.Fit(Data);
            string json = JsonSerializer.Serialize(result, result.GetType());

            result
                .ToString()
                .Should()
                .Contain(result.Methods.Variance)
                .And.Contain(Phrases.Number(result.Effects[0].Estimate));
            result.ToMarkdown().Should().Contain($"| {result.Effects[0].Name} |");
            JsonDocument
                .Parse(json)
                .RootElement.GetProperty("Effects")[0]
                .GetProperty("Estimate")
                .GetDouble()
                .Should()
                .Be(result.Effects[0].Estimate);
            PipelineTests.LongestList(JsonNode.Parse(json)).Should().BeLessThan(20);
        }
    }

    [Fact]
    public void Every_variance_method_is_exercised() =>
        Case
            .Adjustments.SelectMany(Case.All)
            .Where(candidate => candidate.Rule is not null)
            .Select(valid => valid.Variance.Name)
            .Distinct()
            .Should()
            .BeEquivalentTo(VarianceMethod.Catalog.Select(method => method.Name));

    [Fact]
    public void No_default_depends_on_the_order_of_the_methods()
    {
        foreach (Combination combination in Case.Adjustments.SelectMany(Case.All)
            .Where(candidate => candidate.Rule is not null)
            .Select(valid => valid.Combination)
            .Distinct())
        {
            Preference[] claims = [.. combination.Valid.Select(method => method.Judge(combination)!.Preference)];

            Assert.False(claims is [> Preference.OnRequest, _, ..] && claims[0] == claims[1], $"{combination}");
        }
    }

    internal static IEnumerable<Case> Valid(int adjustment) =>
        Case.All(Case.Adjustments[adjustment]).Where(candidate => candidate.Rule is not null);

    private static bool IsAboutTheMethod(StudyWarning warning) =>
        warning.Code == WarningCode.DoubtfulVariance
        && warning.Message.StartsWith("VarianceMethod.", StringComparison.Ordinal);

    private static double[][] Snapshot() => [.. Data.ColumnNames.Select(name => Data.Numbers(name).ToArray())];

    private sealed class CancellingProgress(CancellationTokenSource source) : IProgress<ReplicateProgress>
    {
        public int Reports { get; private set; }

        public void Report(ReplicateProgress value)
        {
            Reports++;
            source.Cancel();
        }
    }
}
