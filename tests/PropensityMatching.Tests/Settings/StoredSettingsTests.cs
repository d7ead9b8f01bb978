using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Newtonsoft.Json.Serialization;
using JsonConvert = Newtonsoft.Json.JsonConvert;

namespace PropensityMatching.Tests;

public partial class StoredSettingsTests
{
    private static readonly Study Plain = Study.Of("treated").WithPropensity("x1 + x2");

    private static object[] All => [.. SettingsExamples.Studies(), .. SettingsExamples.Estimators()];

    [Fact]
    public void Settings_that_are_made_alike_are_equal_and_no_others()
    {
        All.Should().Equal(All);
        All.Select(setting => setting.GetHashCode()).Should().Equal(All.Select(setting => setting.GetHashCode()));
        All.Distinct().Should().HaveSameCount(All);
        (Plain.WithSeed(2).WithEstimand(Estimand.Ate) == Plain.WithSeed(2)).Should().BeTrue();
    }

    [Fact]
    public void Every_setting_comes_back_through_either_serializer()
    {
        var camelCase = new Newtonsoft.Json.JsonSerializerSettings
        {
            ContractResolver = new CamelCasePropertyNamesContractResolver(),
        };
        foreach (object setting in All)
        {
            Type type = setting.GetType();
            foreach (string json in
                (string[])[JsonSerializer.Serialize(setting), JsonConvert.SerializeObject(setting, camelCase)])
            {
                object?[] opened = [JsonSerializer.Deserialize(json, type), JsonConvert.DeserializeObject(json, type)];
                opened.Should().AllSatisfy(same => (same, $"{same}").Should().Be((setting, $"{setting}")));
                json.Should().NotContain("PropensityMatching").And.NotContain("Estimator");
            }
        }
    }

    // An option that is not declared would be lost from a file, and would make unequal studies equal.
    [Fact]
    public void The_examples_call_every_factory_and_option()
    {
        string examples =
            File.ReadAllText(Repository.PathOf("tests/PropensityMatching.Tests/Settings/SettingsExamples.cs"));
        string[] holdCode = ["Learned", "Statistic", "WithName"];
        Type[] families =
            [typeof(Study), typeof(Adjustment), typeof(VarianceMethod), typeof(SurveyDesign), typeof(FollowUp)];
        IEnumerable<string> uncalled =
            from type in typeof(Study).Assembly.ExportedTypes
            where families.Any(type.IsAssignableTo) || type.Name is nameof(PropensityModel) or nameof(PrognosticModel)
                || type.BaseType?.Name == typeof(Estimator<,>).Name
            from method in type.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance)
            where typeof(ISetting).IsAssignableFrom(method.ReturnType) && !holdCode.Contains(method.Name)
            where method.ReturnType != typeof(FittedPropensity)
            where !examples.Contains($".{method.Name}", StringComparison.Ordinal)
            select $"{type.Name}.{method.Name}";

        string.Join(", ", uncalled).Should().BeEmpty();
    }

    [Fact]
    public void A_source_generated_serializer_reads_and_writes_them()
    {
        var plan = new Plan(Plain, Plain.HazardRatio("time", "status"));

        JsonSerializer.Deserialize(JsonSerializer.Serialize(plan, PlanContext.Default.Plan), PlanContext.Default.Plan)
            .Should().Be(plan);
    }

    [Theory]
    [InlineData("\"Seed\":", "\"Sead\":", "*unknown key 'Sead'*Seed*")]
    [InlineData("\"Matches\":1", "\"Matches\":1,\"$type\":\"System.IO.File\"", "*$.Adjustment has the unknown key*")]
    [InlineData("\"Matches\":1", "\"Matchs\":1", "*lacks the key 'Matches'*Matchs*")]
    [InlineData("\"Matches\":1", "\"Matches\":0", "*$.Adjustment is not valid*")]
    [InlineData("\"Matches\":1", "\"Matches\":1.5", "*Matches must be a whole number*")]
    [InlineData("\"Ate\"", "\"1\"", "*must be one of Ate, Att*")]
    [InlineData("Logistic", "Logit", "*must be one of Logistic*")]
    [InlineData("x1 + x2", "x1 +", "*$.Propensity[0] is not valid*")]
    [InlineData("\"FormatVersion\":1,", "", "*lacks the key 'FormatVersion'*")]
    public void A_fault_in_a_file_is_named(string right, string wrong, string message)
    {
        string json = JsonSerializer.Serialize(Plain).Replace(right, wrong, StringComparison.Ordinal);

        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Study>(json)).Message.Should().Match(message);
        Assert.ThrowsAny<Exception>(
            () => JsonConvert.DeserializeObject<Study>(json.Replace("$type", "type", StringComparison.Ordinal)))
            .Message.Should().Match(message);
    }

    [Fact]
    public void A_repeated_key_a_later_format_and_another_effect_are_refused()
    {
        string json = JsonSerializer.Serialize(Plain.MeanDifference("y"));

        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<RiskEstimator>(json));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<MeanDifferenceEstimator>(
            json.Replace("\"Seed\":1", "\"Seed\":1,\"seed\":2", StringComparison.Ordinal)));
        Assert.Throws<NotSupportedException>(() => JsonSerializer.Deserialize<MeanDifferenceEstimator>(
            json.Replace("\"FormatVersion\":1", "\"FormatVersion\":2", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_callers_code_is_refused_by_name()
    {
        Study learned = Plain.WithPropensity(PropensityModel.Learned("x1", new BoostedTrees()));
        StatisticEstimator statistic = Plain.Statistic(weights => weights[0]).WithName("First");

        Assert.Throws<NotSupportedException>(() => JsonSerializer.Serialize(learned)).Message
            .Should().Contain("boosted trees");
        Assert.Throws<NotSupportedException>(() => JsonConvert.SerializeObject(statistic)).Message
            .Should().Contain("'First'");
        learned.Should().Be(Plain.WithPropensity(PropensityModel.Learned("x1", new BoostedTrees())));
        learned.Should().NotBe(Plain.WithPropensity(PropensityModel.Learned("x1", new BoostedTrees().WithLeaves(3))));
    }

    internal sealed record Plan(Study Study, HazardRatioEstimator Estimator);

    [JsonSerializable(typeof(Plan))]
    internal sealed partial class PlanContext : JsonSerializerContext;
}
