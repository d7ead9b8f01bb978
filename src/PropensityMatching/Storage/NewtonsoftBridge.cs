using System.Globalization;
using System.Runtime.Serialization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace PropensityMatching;

/// <summary>
/// Newtonsoft.Json writes and reads any <see cref="ISerializable"/>, so it can be served without a reference to it.
/// </summary>
internal static class NewtonsoftBridge
{
    public static void Write(ISetting setting, SerializationInfo info)
    {
        foreach ((string key, JsonNode? value) in SettingsFile.Write(setting))
        {
            info.AddValue(key, Plain(value!));
        }
    }

    public static T Open<T>(SerializationInfo info)
    {
        var file = new JsonObject(SettingsFile.NodeOptions);
        foreach (SerializationEntry entry in info)
        {
            file.Add(entry.Name, JsonNode.Parse(JsonOf(entry.Value), SettingsFile.NodeOptions));
        }

        return (T)SettingsFile.Open(file, typeof(T));
    }

    private static object Plain(JsonNode node) =>
        node switch
        {
            JsonObject entries => entries.ToDictionary(entry => entry.Key, entry => Plain(entry.Value!)),
            JsonArray items => items.Select(item => Plain(item!)).ToArray(),
            _ => node.GetValue<object>(),
        };

    // Its objects and arrays print as JSON. Its single values are convertible, and it takes some text for dates.
    private static string JsonOf(object? token) =>
        token is not IConvertible value ? token?.ToString() ?? "null"
        : value.GetTypeCode() switch
        {
            TypeCode.Empty => "null",
            TypeCode.Boolean => value.ToBoolean(null) ? "true" : "false",
            TypeCode.String => Quoted(value.ToString(CultureInfo.InvariantCulture)),
            TypeCode.DateTime => Quoted(
                value.ToDateTime(null).ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture)),
            _ => value.ToString(CultureInfo.InvariantCulture),
        };

    private static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text)}\"";
}
