using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// Writes a matrix with "NaN" where it has no number, which the serializer's own setting does only for a plain list. It
/// is public only so that source-generated serializers can reach it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class MatrixJsonConverter : JsonConverter<IReadOnlyList<IReadOnlyList<double>>>
{
    /// <inheritdoc/>
    public override IReadOnlyList<IReadOnlyList<double>> Read(
        ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        [.. ItemsOf(JsonElement.ParseValue(ref reader)).Select(row => ItemsOf(row).Select(NumberOf).ToArray())];

    /// <inheritdoc/>
    public override void Write(
        Utf8JsonWriter writer, IReadOnlyList<IReadOnlyList<double>> value, JsonSerializerOptions options)
    {
        Require.NotNull(writer).WriteStartArray();
        foreach (IReadOnlyList<double> row in Require.NotNull(value))
        {
            StoredSetting.ListOf(row).WriteTo(writer);
        }

        writer.WriteEndArray();
    }

    private static JsonElement.ArrayEnumerator ItemsOf(JsonElement list) =>
        list.ValueKind == JsonValueKind.Array ? list.EnumerateArray() : throw new JsonException();

    private static double NumberOf(JsonElement item) =>
        item.ValueKind == JsonValueKind.Number ? item.GetDouble()
        : double.TryParse(item.ToString(), CultureInfo.InvariantCulture, out double named) ? named
        : throw new JsonException();
}
