using System.Text.Json;
using System.Text.Json.Nodes;
using Newtonsoft.Json;
using JsonException = System.Text.Json.JsonException;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace PropensityMatching.Tests;

/// <summary>The JSON that earlier releases wrote must open whole.</summary>
public class StoredResultTests
{
    private static readonly string Folder = Repository.PathOf("tests/PropensityMatching.Tests/Stored");

    public static TheoryData<string> Files =>
    [
        .. Directory.EnumerateFiles(Folder, "*.json", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Folder, path)),
    ];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_stored_value_is_in_the_summary(string file)
    {
        string json = File.ReadAllText(Path.Combine(Folder, file));
        JsonSerializerOptions options = file.Contains("web")
            ? JsonSerializerOptions.Web
            : JsonSerializerOptions.Default;

        ResultSummary summary = JsonSerializer.Deserialize<ResultSummary>(json, options)!;

        JsonConvert.DeserializeObject<ResultSummary>(json).Should().Be(summary);
        JsonObject again = JsonSerializer.SerializeToNode(summary, options)!.AsObject();

        // A number needed to treat follows from its risk difference.
        JsonNode?[] effects =
        [
            .. (again["Effects"] ?? again["effects"])!.AsArray(),
            .. summary.Effects
                .Where(effect => !effect.IsRatio && Math.Abs(effect.Estimate) <= 1)
                .Select(effect => JsonSerializer.SerializeToNode(NumberNeededToTreat.Of(effect), options)),
        ];
        foreach ((string name, JsonNode? stored) in JsonNode.Parse(json)!.AsObject())
        {
            // A result's named effects, such as Difference, repeat entries of Effects.
            JsonNode?[] named = stored is JsonArray list ? [.. list] : [stored];
            bool isKept = again.ContainsKey(name)
                ? Holds(again[name], stored)
                : named.All(effect => effect is null || effects.Any(kept => Holds(kept, effect)));
            isKept.Should().BeTrue($"{name} must survive");
        }
    }

    [Fact]
    public void Infinities_and_missing_values_are_read_as_numbers()
    {
        ResultSummary oneSided = Open("hazard-ratio-one-sided.json");
        ResultSummary noVariance = Open("mean-no-variance.json");

        oneSided.FormatVersion.Should().Be(1);
        oneSided.Methods.Version.Should().Be("0.1.0");
        oneSided.Effects[1].Lower.Should().Be(double.NegativeInfinity);
        noVariance.Effects[0].StandardError.Should().Be(double.NaN);
        noVariance.DegreesOfFreedom.Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void A_later_format_is_refused() =>
        FluentActions.Invoking(() => JsonSerializer.Deserialize<ResultSummary>("""{"FormatVersion":2,"Effects":[]}"""))
            .Should().Throw<NotSupportedException>().WithMessage("*format 2*Upgrade*");

    [Fact]
    public void Names_in_another_casing_do_not_open_as_an_empty_summary() =>
        FluentActions.Invoking(() => Open("hazard-ratio-web.json"))
            .Should().Throw<JsonException>().WithMessage("*Effects*");

    private static ResultSummary Open(string file) =>
        JsonSerializer.Deserialize<ResultSummary>(File.ReadAllText(Path.Combine(Folder, "0.1.0", file)))!;

    // Later releases may add members to an object.
    private static bool Holds(JsonNode? kept, JsonNode? stored) => (kept, stored) switch
    {
        (JsonObject now, JsonObject then) =>
            then.All(member => now.ContainsKey(member.Key) && Holds(now[member.Key], member.Value)),
        (JsonArray now, JsonArray then) => now.Count == then.Count && now.Zip(then, Holds).All(holds => holds),
        _ => JsonNode.DeepEquals(kept, stored),
    };
}
