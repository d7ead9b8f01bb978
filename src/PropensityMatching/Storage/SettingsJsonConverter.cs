using System.ComponentModel;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// Lets System.Text.Json write and read studies and estimators. Their types name it already, and it is public only so
/// that source-generated serializers can reach it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SettingsJsonConverter : JsonConverter<object>
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) =>
        typeof(ISetting).IsAssignableFrom(typeToConvert)
        && typeToConvert.IsDefined(typeof(JsonConverterAttribute), inherit: false);

    /// <inheritdoc/>
    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        SettingsFile.Open(JsonNode.Parse(ref reader, SettingsFile.NodeOptions), typeToConvert);

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) =>
        WriteObject(Require.NotNull(writer), SettingsFile.Write((ISetting)value));

    private static void WriteObject(Utf8JsonWriter writer, IEnumerable<KeyValuePair<string, JsonNode?>> entries)
    {
        writer.WriteStartObject();
        foreach ((string key, JsonNode? value) in entries)
        {
            writer.WritePropertyName(key);
            WriteNode(writer, value!);
        }

        writer.WriteEndObject();
    }

    private static void WriteNode(Utf8JsonWriter writer, JsonNode node)
    {
        if (node is JsonObject entries)
        {
            WriteObject(writer, entries);
        }
        else if (node is JsonArray items)
        {
            writer.WriteStartArray();
            foreach (JsonNode? item in items)
            {
                WriteNode(writer, item!);
            }

            writer.WriteEndArray();
        }
        else if (node.AsValue().TryGetValue(out string? text) && !text.AsSpan().ContainsAny('<', '&'))
        {
            // The default encoder would spell a formula's + as \u002B. It keeps any text that could be markup.
            writer.WriteStringValue(JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping));
        }
        else
        {
            node.WriteTo(writer);
        }
    }
}
