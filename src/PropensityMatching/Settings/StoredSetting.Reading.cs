using System.Text.Json;
using System.Text.Json.Nodes;

namespace PropensityMatching;

// Reading. Every fault is a JsonException that gives its place, and a key that nobody asks for is one.
internal sealed partial class StoredSetting
{
    private readonly HashSet<string> _asked = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Makes a setting by its factory, and gives it its stored options.</summary>
    public static T Open<T>(JsonNode? node, Func<StoredSetting, T> create)
        where T : ISetting
    {
        var stored =
            new StoredSetting(node as JsonObject ?? throw Fault(node, "must be an object"), []) { IsRead = true };
        try
        {
            var setting = (T)create(stored).Declare(stored).Setting;
            stored.RefuseUnknownKeys();
            return setting;
        }
        catch (Exception refusal) when (refusal is ArgumentException or InvalidOperationException)
        {
            throw new JsonException($"The setting at {node!.GetPath()} is not valid. {refusal.Message}", refusal);
        }
    }

    public bool Has(string key)
    {
        _asked.Add(key);
        return Values[key] is not null;
    }

    public string Text(string key) => TextOf(Node(key));

    public double Number(string key) => NumberOf(Node(key));

    public int Whole(string key) => ValueOf<int>(Node(key), "a whole number");

    public bool Flag(string key) => ValueOf<bool>(Node(key), "true or false");

    public string[] Texts(string key) => Items(key, TextOf);

    public double[] Numbers(string key) => Items(key, NumberOf);

    public TChoice Choice<TChoice>(string key)
        where TChoice : struct, Enum => Enum.Parse<TChoice>(OneOf(key, Enum.GetNames<TChoice>()));

    public T Part<T>(string key, Func<StoredSetting, T> create)
        where T : ISetting => Open(Node(key), create);

    public T[] Parts<T>(string key, Func<StoredSetting, T> create)
        where T : ISetting => Items(key, item => Open(item, create));

    /// <summary>Calls the factory that the <see cref="Kind"/> names.</summary>
    public T ByKind<T>(Dictionary<string, Func<T>> factories) => factories[OneOf(Kind, factories.Keys)]();

    private static JsonException Fault(JsonNode? node, string problem) =>
        new($"{(node is null ? "A value" : $"The value at {node.GetPath()}")} {problem}.");

    private static string TextOf(JsonNode? node) => ValueOf<string>(node, "text");

    private static double NumberOf(JsonNode? node) => ValueOf<double>(node, "a number");

    private static T ValueOf<T>(JsonNode? node, string wanted) =>
        node is JsonValue value && value.TryGetValue(out T? read) ? read : throw Fault(node, $"must be {wanted}");

    private JsonNode Node(string key) =>
        Has(key)
            ? Values[key]!
            : throw Fault(Values, $"lacks the key '{key}'. It has {Listed(Values.Select(entry => entry.Key))}");

    private T[] Items<T>(string key, Func<JsonNode?, T> read) =>
        Node(key) is JsonArray items ? [.. items.Select(read)] : throw Fault(Node(key), "must be a list");

    private string OneOf(string key, IEnumerable<string> names) =>
        names.FirstOrDefault(name => name.Equals(Text(key), StringComparison.OrdinalIgnoreCase))
        ?? throw Fault(Node(key), $"is {Wording.Quote(Text(key))}, and must be one of {Listed(names)}");

    private void RefuseUnknownKeys()
    {
        if (Values.Select(entry => entry.Key).FirstOrDefault(key => !_asked.Contains(key)) is string unknown)
        {
            throw Fault(Values, $"has the unknown key {Wording.Quote(unknown)}. Its keys are {Listed(_asked)}");
        }
    }

    private static string Listed(IEnumerable<string> names) => string.Join(", ", names.DefaultIfEmpty("none"));
}
