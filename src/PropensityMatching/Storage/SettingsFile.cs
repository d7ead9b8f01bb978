using System.Text.Json;
using System.Text.Json.Nodes;

namespace PropensityMatching;

/// <summary>The whole JSON of a setting: a format version, and then its values.</summary>
internal static class SettingsFile
{
    private const string VersionKey = "FormatVersion";
    private const int LatestFormat = 1;

    /// <summary>A serializer may be set to change the case of keys.</summary>
    public static JsonNodeOptions NodeOptions => new() { PropertyNameCaseInsensitive = true };

    public static IEnumerable<KeyValuePair<string, JsonNode?>> Write(ISetting setting)
    {
        var stored = StoredSetting.Of(setting);
        return stored.CallersCode.FirstOrDefault() is string code
            ? throw new NotSupportedException(
                $"Code cannot be stored, and this holds {code}. Store the other settings, and add it after opening.")
            : stored.Values.Prepend(new(VersionKey, LatestFormat));
    }

    public static object Open(JsonNode? file, Type wanted)
    {
        ISetting opened = StoredSetting.Open(file, stored =>
        {
            RequireKnownFormat(stored.Whole(VersionKey));
            return Create(stored, wanted);
        });
        return wanted.IsInstanceOfType(opened)
            ? opened
            : throw new JsonException($"The JSON holds a {opened.GetType().Name}, not a {wanted.Name}.");
    }

    private static ISetting Create(StoredSetting stored, Type wanted) =>
        wanted switch
        {
            _ when wanted == typeof(Study) => Study.Create(stored),
            _ when wanted == typeof(TargetTrial) => TargetTrial.Create(stored),
            _ when wanted == typeof(CoxModel) => CoxModel.Create(stored),
            _ when wanted == typeof(KaplanMeier) => KaplanMeier.Create(stored),
            _ when wanted == typeof(CoxPredictor) => CoxPredictor.Create(stored),
            _ when wanted == typeof(FittedPropensity) => FittedPropensity.Create(stored),
            _ when stored.Has(nameof(TargetTrial)) => TargetTrial.CreateEstimator(stored),
            _ => stored.Part(nameof(Study), Study.Create).CreateEstimator(stored),
        };

    private static void RequireKnownFormat(int version)
    {
        if (version is < 1 or > LatestFormat)
        {
            throw new NotSupportedException(
                $"The JSON is in format {version}, and this release reads formats 1 to {LatestFormat}. "
                    + "Upgrade PropensityMatching.");
        }
    }
}
