using System.Diagnostics.CodeAnalysis;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

// A trial as a value: its equality, and its JSON.
[Serializable]
[JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class TargetTrial : IEquatable<TargetTrial>, ISerializable
{
    private TargetTrial(SerializationInfo info, StreamingContext context)
        : this(NewtonsoftBridge.Open<TargetTrial>(info).Settings) { }

    /// <summary>Whether two trials state the same.</summary>
    public static bool operator ==(TargetTrial? left, TargetTrial? right) => Equals(left, right);

    /// <summary>Whether two trials differ in any setting.</summary>
    public static bool operator !=(TargetTrial? left, TargetTrial? right) => !Equals(left, right);

    /// <summary>Whether the other states the same, in whatever order.</summary>
    public bool Equals(TargetTrial? other) => StoredSetting.AreEqual(this, other);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as TargetTrial);

    /// <inheritdoc/>
    public override int GetHashCode() => StoredSetting.HashOf(this);

    [DynamicDependency(DynamicallyAccessedMemberTypes.NonPublicConstructors, typeof(TargetTrial))]
    void ISerializable.GetObjectData(SerializationInfo info, StreamingContext context) =>
        NewtonsoftBridge.Write(this, info);
}
