using System.Text.Json.Nodes;
using Microsoft.DotNet.Interactive.Formatting;
using Newtonsoft.Json;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace PropensityMatching.Tests;

/// <summary>What every kind of result promises to a pipeline: equality, JSON without rows, and text.</summary>
public class PipelineTests
{
    private const int Rows = 400;
    private const string Terms = "x1 + x2 + x3";

    private static readonly FollowUp Death = FollowUp.Of("time", "status");
    private static readonly Study Matched =
        Study.Of("treated").WithPropensity(Terms).WithMissingValues(MissingValues.DropRows);
    private static readonly Study Weighted = Matched.WithAdjustment(Adjustment.Weighting());

    private static readonly Dictionary<string, Func<StudyData, object>> Fits = new()
    {
        ["mean"] = data =>
            Matched.WithAdjustment(Adjustment.NearestNeighbor(2).WithCaliper(0.1)).MeanDifference("y").Fit(data),
        ["binary, one-sided"] = data => Weighted.MeanDifference("status").WithAlternative(Alternative.Less).Fit(data),
        ["binary, no variance"] =
            data => Weighted.MeanDifference("status").WithVariance(VarianceMethod.None()).Fit(data),
        ["learned"] = data => Weighted
            .WithPropensity(PropensityModel.Lasso(Terms))
            .WithPrognostic(PrognosticModel.Lasso("y", Terms))
            .WithAdjustment(Adjustment.AugmentedWeighting())
            .MeanDifference("y").Fit(data),
        ["quantiles"] =
            data => Weighted.QuantileDifference("y", 0.25, 0.5).WithVariance(VarianceMethod.Bootstrap(60)).Fit(data),
        ["statistic"] =
            data => Weighted.Statistic(weights => weights[1]).WithVariance(VarianceMethod.Bootstrap(60)).Fit(data),
        ["hazard ratio"] = data => Matched.HazardRatio(Death).Fit(data),
        ["restricted mean"] =
            data => Matched.WithAdjustment(Adjustment.OptimalPairs()).RestrictedMean(Death, 2).Fit(data),
        ["risk"] = data => Weighted.Risk(Death, 1, 2).Fit(data),
        ["rate"] = data => Weighted.Rate(Death).Fit(data),
        ["median"] = data => Weighted.SurvivalTime(Death).Fit(data),
        ["time not reached"] = data => Weighted.SurvivalTime(Death, 0.995).Fit(data),
        ["pooled"] = data => Matched.MeanDifference("status").FitImputed(Complete(data)),
        ["pooled, no variance"] =
            data => Weighted.MeanDifference("y").WithVariance(VarianceMethod.None()).FitImputed(Complete(data)),
        ["pooled risk"] = data => Weighted.Risk(Death, 1e-9, 2).FitImputed(Complete(data)),
        ["pooled, not reached"] = data => Weighted.SurvivalTime(Death, 0.995).FitImputed(Complete(data)),
        ["subgroups"] = data => Weighted.WithEstimand(Estimand.Att).HazardRatio(Death).FitSubgroups(data, "sex"),
        ["subgroups, not reached"] = data => Weighted.SurvivalTime(Death, 0.995).FitSubgroups(data, "sex"),
        ["pooled subgroups"] = data => Weighted.Rate(Death).FitSubgroups(Complete(data), "sex"),
        ["counts"] = data => Weighted.CountRate("status", "time").Fit(data),
        ["arms"] = data => Weighted.WithPropensity("x1").MeanDifference("y")
            .FitArms(data.Change("treated", (treated, row) => treated * (1 + (row % 2))), "0"),
        ["outcomes"] = data => Weighted.Adjust(data).FitOutcomes(["y", "status"], Weighted.MeanDifference),
        ["pooled Cox"] = data => CoxModel.Of(Death, Terms).FitImputed(Complete(data)),
        ["pooled Kaplan-Meier"] = data => KaplanMeier.Of(Death).WithGroups("sex").FitImputed(Complete(data)),
        ["Cox"] = data => CoxModel.Of(Death, Terms).WithMissingValues(MissingValues.DropRows).Fit(data),
        ["Kaplan-Meier"] = data => KaplanMeier.Of(Death).WithGroups("sex").Fit(data),
    };

    public static TheoryData<string> Kinds => [.. Fits.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_result_is_a_value_that_prints_and_goes_to_JSON_without_rows(string kind)
    {
        object result = Fits[kind](Draw(seed: 1));
        object again = Fits[kind](Draw(seed: 1));
        string[] written = [JsonSerializer.Serialize(result, result.GetType()), JsonConvert.SerializeObject(result)];

        Assert.True(result.Equals(again) && result.GetHashCode() == again.GetHashCode());
        Assert.False(result.Equals(Fits[kind](Draw(seed: 2))));
        result.ToDisplayString("text/plain").Should().Be(result.ToString()).And.NotContain("PropensityMatching.");
        written.Select(json => LongestList(JsonNode.Parse(json))).Should().OnlyContain(length => length < 20);

        if (result.GetType().GetProperty("Summary")?.GetValue(result) is ResultSummary summary)
        {
            // A part's own JSON is its model, and not its summary.
            string[] ofEffects = Array.FindAll(written, json => JsonNode.Parse(json)!["Effects"] is not null);
            foreach (string json in
                (string[])[.. ofEffects, JsonSerializer.Serialize(summary), JsonConvert.SerializeObject(summary)])
            {
                JsonSerializer.Deserialize<ResultSummary>(json).Should().Be(summary);
                JsonConvert.DeserializeObject<ResultSummary>(json).Should().Be(summary);
            }
        }
    }

    [Fact]
    public void Every_kind_of_result_is_tried()
    {
        IEnumerable<string> kinds = typeof(Study).Assembly.GetExportedTypes()
            .Where(type => !type.IsAbstract && type.Name.Contains("Result") && type != typeof(ResultSummary))
            .Select(type => type.Name);

        Fits.Values.Select(fit => fit(Draw(seed: 1)).GetType().Name).Should().Contain(kinds);
    }

    [Fact]
    public void Rows_and_points_that_are_asked_for_come_back_whole()
    {
        HazardRatioResult result = Matched.HazardRatio(Death).Fit(Draw(seed: 1));

        ComesBack<SampleRow[]>([.. result.Sample.Rows]);
        ComesBack<SurvivalPoint[]>([.. result.Curves.Treated.Points]);
        ComesBack(result.Sample.Balance);
    }

    [Fact]
    public void A_sample_and_its_model_export_no_rows_either()
    {
        AdjustedSample sample = Matched.Adjust(Draw(seed: 1));
        foreach (object part in (object[])[sample, sample.PropensityModels[0]])
        {
            LongestList(JsonNode.Parse(JsonConvert.SerializeObject(part))).Should().BeLessThan(20);
            LongestList(JsonSerializer.SerializeToNode(part, part.GetType())).Should().BeLessThan(20);
        }
    }

    [Fact]
    public void Settings_and_data_print_the_same_in_a_notebook()
    {
        object[] printed =
        [
            Matched, Matched.Risk(Death, 1), Draw(seed: 1), Matched.Adjust(Draw(seed: 1)), CoxModel.Of(Death, Terms),
            KaplanMeier.Of(Death), Imputation.ChainedEquations(2), Adjustment.Weighting(),
        ];

        printed.Where(item => item.ToDisplayString("text/plain") != item.ToString()).Select(item => item.GetType().Name)
            .Should().Equal([]);
    }

    private static void ComesBack<T>(T value)
    {
        JsonSerializer.Deserialize<T>(JsonConvert.SerializeObject(value)).Should().BeEquivalentTo(value);
        JsonConvert.DeserializeObject<T>(JsonSerializer.Serialize(value)).Should().BeEquivalentTo(value);
    }

    private static StudyData Draw(int seed) => SimulatedCohort.Draw(Rows, seed, intercept: -0.7)
        .Change("x2", (value, row) => row % 10 == 0 ? double.NaN : value)
        .WithColumn("sex", row => row.Index % 2 == 0 ? "f" : "m");

    private static IReadOnlyList<StudyData> Complete(StudyData data) =>
        Imputation.ChainedEquations(3).WithFollowUp(Death).Impute(data, "treated", "y", "x1", "x2", "x3", "sex");

    internal static int LongestList(JsonNode? node) => node switch
    {
        JsonArray list => list.Select(LongestList).Append(list.Count).Max(),

        // A Cox model keeps its baseline hazard, to predict with.
        JsonObject members => members
            .Where(member => member.Key != nameof(CoxResult.Predictor))
            .Select(member => LongestList(member.Value)).Append(0).Max(),
        _ => 0,
    };
}
