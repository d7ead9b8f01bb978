using System.Globalization;
using System.Text.Json.Nodes;

namespace PropensityMatching;

// The lists of a fitted model, which may be empty, and whose numbers may be infinite or undefined.
internal sealed partial class StoredSetting
{
    public static JsonNode NodeOf(double value) =>
        double.IsFinite(value) ? value : value.ToString(CultureInfo.InvariantCulture);

    public static JsonArray ListOf(IEnumerable<double> values) => new([.. values.Select(NodeOf)]);

    public static JsonArray ListOf(IEnumerable<string> values) => new([.. values.Select(value => (JsonNode)value)]);

    public JsonArray ListOf(IEnumerable<ISetting> parts) => new([.. parts.Select(Write)]);

    public double AnyNumber(string key) => AnyNumberOf(Node(key));

    public double[] AnyNumbers(string key) => Items(key, AnyNumberOf);

    private static double AnyNumberOf(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out string? text) && text is "NaN" or "Infinity" or "-Infinity"
            ? double.Parse(text, CultureInfo.InvariantCulture)
            : NumberOf(node);
}
