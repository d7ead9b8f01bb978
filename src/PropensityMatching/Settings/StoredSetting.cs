using System.Text.Json.Nodes;

namespace PropensityMatching;

/// <summary>
/// A setting as named plain values, while it is written or read. Two settings are equal if these are.
/// </summary>
internal sealed partial class StoredSetting
{
    /// <summary>The key that tells one of a family's factories from the others.</summary>
    public const string Kind = "Kind";

    private readonly List<(object Code, string Description)> _callersCode;

    private StoredSetting(JsonObject values, List<(object, string)> callersCode)
    {
        Values = values;
        _callersCode = callersCode;
    }

    public JsonObject Values { get; }

    public bool IsRead { get; private init; }

    /// <summary>What the setting holds of the caller's own, in words.</summary>
    public IEnumerable<string> CallersCode => _callersCode.Select(held => held.Description);

    public static StoredSetting Of(ISetting setting)
    {
        var stored = new StoredSetting([], []);
        setting.Declare(stored);
        return stored;
    }

    public static bool AreEqual(ISetting setting, object? other) =>
        ReferenceEquals(setting, other)
        || (other is ISetting same && same.GetType() == setting.GetType() && Of(setting).Matches(Of(same)));

    public static int HashOf(ISetting setting) =>
        StringComparer.Ordinal.GetHashCode(Of(setting).Values.ToJsonString());

    /// <summary>Starts a declaration.</summary>
    public Options<T> Declare<T>(T setting)
        where T : ISetting => new(setting, this);

    /// <summary>Starts the declaration of one of a family, named as its factory is.</summary>
    public Options<T> Declare<T>(T setting, string kind)
        where T : ISetting => Declare(setting).Given(Kind, kind);

    /// <summary>Records a value before the setting's own type declares the rest.</summary>
    public StoredSetting Given(string key, string value)
    {
        Put(key, IsRead ? null : value);
        return this;
    }

    public bool HasSameValues(StoredSetting other) => JsonNode.DeepEquals(Values, other.Values);

    public void Put(string key, JsonNode? value)
    {
        if (value is not null)
        {
            Values.Add(key, value);
        }
    }

    public void Hold(object code, string description) => _callersCode.Add((code, description));

    /// <summary>The values of a setting within this one.</summary>
    public JsonNode? Write(ISetting? part)
    {
        if (part is null || IsRead)
        {
            return null;
        }

        var inner = new StoredSetting([], _callersCode);
        part.Declare(inner);
        return inner.Values;
    }

    private bool Matches(StoredSetting other) => HasSameValues(other) && _callersCode.SequenceEqual(other._callersCode);
}
