using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Newtonsoft.Json;
using static PropensityMatching.Tests.SurvivalData;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace PropensityMatching.Tests;

public partial class StoredPartsTests
{
    private const string EveryKindOfTerm =
        "ns(age, 3) + bs(nodes, 4) + rcs(year, 4) + poly(pgr, 2) + scale(er) + relevel(size, '>50') + factor(grade)"
        + " + cut(pgr, c(-Inf, 10, Inf)) + I(er > median(er)) + I(nodes %in% c(1, 2)) + hormon + I(2 * hormon)";

    private static readonly CoxModel Model = CoxModel.Of(Death, EveryKindOfTerm).WithStrata("meno");
    private static readonly CoxResult Fit = Model.Fit(Rotterdam);
    private static readonly StudyData Few = Rotterdam.Take([5, 900, 2900]);

    [Fact]
    public void A_Cox_result_opens_and_predicts_the_same()
    {
        string json = JsonSerializer.Serialize(Fit);
        CoxResult[] opened =
        [
            JsonSerializer.Deserialize<CoxResult>(json)!,
            JsonSerializer.Deserialize(
                JsonSerializer.Serialize(Fit, Generated.Default.CoxResult), Generated.Default.CoxResult)!,
            JsonConvert.DeserializeObject<CoxResult>(JsonConvert.SerializeObject(Fit))!,
        ];

        JsonNode.Parse(json)!["Covariance"]![0]!.AsArray()[^1]!.GetValue<string>().Should().Be("NaN");
        opened.Should().AllSatisfy(same =>
        {
            same.Should().Be(Fit);
            same.PredictSurvival(Few, 1825).Should().Equal(Fit.PredictSurvival(Few, 1825));
        });
    }

    [Fact]
    public void A_result_that_lacks_its_predictor_or_a_part_of_it_says_so()
    {
        JsonNode file = JsonNode.Parse(JsonSerializer.Serialize(Fit))!;
        JsonArray learned = file["Predictor"]!["Design"]!["Learned"]!.AsArray();
        CoxResult Open() => JsonSerializer.Deserialize<CoxResult>(file.ToJsonString())!;

        learned.Remove(learned.Single(value => $"{value!["Kind"]}" == "Scale"));
        Assert.Throws<InvalidOperationException>(() => Open().Predict(Rotterdam));
        learned[0]!["Numbers"] = new JsonArray();
        Assert.Throws<System.Text.Json.JsonException>(Open);
        file.AsObject().Remove("Predictor");
        Open().HazardRatios.Should().Equal(Fit.HazardRatios);
        Assert.Throws<InvalidOperationException>(() => Open().Predict(Few));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_propensity_model_opens_without_its_rows_and_predicts_the_same(int kind)
    {
        const string Terms = "ns(age, 3) + size + scale(nodes) + I(2 * nodes)";
        PropensityModel[] models =
        [
            PropensityModel.Logistic(Terms),
            PropensityModel.Probit(Terms),
            PropensityModel.Lasso(Terms).WithFolds(2),
            PropensityModel.Flexible("age + size + nodes").WithFolds(2),
        ];
        FittedPropensity fit = Study.Of("hormon")
            .WithPropensity(models[kind])
            .WithAdjustment(Adjustment.Weighting())
            .WithSurvey(SurveyDesign.Of("w").WithWeightInScore(SurveyWeightUse.Covariate))
            .Adjust(Rotterdam)
            .PropensityModels[0];
        string json = JsonSerializer.Serialize(fit);

        FittedPropensity[] opened =
        [
            JsonSerializer.Deserialize<FittedPropensity>(json)!,
            JsonConvert.DeserializeObject<FittedPropensity>(JsonConvert.SerializeObject(fit))!,
        ];

        json.Count(letter => letter == ',').Should().BeLessThan(Rotterdam.RowCount / 4);
        opened.Should().AllSatisfy(same =>
        {
            same.Predict(Few).Should().Equal(fit.Predict(Few));
            (same.ToString(), same.Scores.Count).Should().Be((fit.ToString(), 0));
        });
    }

    [Fact]
    public void A_callers_learner_is_refused_by_name() =>
        Assert.Throws<NotSupportedException>(() => JsonSerializer.Serialize(
            PropensityModel.Learned("age", new BoostedTrees()).WithFolds(2).Fit(PublicData.Lalonde, "treat")))
            .Message.Should().Contain("boosted trees");

    [Fact]
    public void The_models_and_their_summaries_are_values()
    {
        KaplanMeier curves =
            KaplanMeier.Of(Death).WithGroups("size").WithWeights("w").WithPersons("pid").WithClusters("site");
        KaplanMeierResult bySize = curves.Fit(Rotterdam);
        object[] values =
        [
            Model.WithWeights("w").WithPersons("pid").WithTies(CoxTies.Efron).WithModelBasedErrors().WithMaxThreads(1),
            Model.WithClusters("site").WithMissingValues(MissingValues.DropRows).WithConfidenceLevel(0.9),
            curves.WithMaxThreads(1),
            Fit.Summary,
            bySize.Summary,
        ];

        values.Should().OnlyHaveUniqueItems().And.AllSatisfy(value =>
        {
            JsonSerializer.Deserialize(JsonSerializer.Serialize(value), value.GetType()).Should().Be(value);
            JsonConvert.DeserializeObject(JsonConvert.SerializeObject(value), value.GetType()).Should().Be(value);
        });
        Fit.Summary.Effects.Should().Equal(Fit.HazardRatios);
        (bySize.Summary.Effects[3].Estimate, bySize.Summary.LogRankPValue)
            .Should().Be((bySize.Groups[2].Median.Estimate, bySize.LogRank!.PValue));
    }

    [Fact]
    public void Both_stop_when_cancelled()
    {
        var cancelled = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() => Model.Fit(Rotterdam, cancelled));
        Assert.Throws<OperationCanceledException>(() => KaplanMeier.Of(Death).Fit(Rotterdam, cancelled));
    }

    [Fact]
    public void A_Cox_model_whose_curvature_is_lost_to_rounding_is_refused()
    {
        // R's coxph runs out of iterations here too.
        CoxModel model =
            CoxModel.Of(FollowUp.Of("t", "c").WithEvent(1).WithCompetingEvents(2), "a + bs(x1, 4)").WithStrata("g");

        Assert.Throws<EstimationException>(() => model.WithWeights("w").Fit(TrialData.Case("diverged-cox")));
    }

    [JsonSerializable(typeof(CoxResult))]
    private sealed partial class Generated : JsonSerializerContext;
}
