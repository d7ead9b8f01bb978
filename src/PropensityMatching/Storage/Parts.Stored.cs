using System.Diagnostics.CodeAnalysis;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

// The stand-alone models, and what a fitted one predicts from, as values: their equality, and their JSON.
[Serializable]
[JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class CoxModel : ISerializable
{
    private CoxModel(SerializationInfo info, StreamingContext context)
        : this(NewtonsoftBridge.Open<CoxModel>(info)) { }

    /// <summary>Whether the other has the same values.</summary>
    public override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => StoredSetting.HashOf(this);

    [DynamicDependency(DynamicallyAccessedMemberTypes.NonPublicConstructors, typeof(CoxModel))]
    void ISerializable.GetObjectData(SerializationInfo info, StreamingContext context) =>
        NewtonsoftBridge.Write(this, info);
}

[Serializable]
[JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class KaplanMeier : ISerializable
{
    private KaplanMeier(SerializationInfo info, StreamingContext context)
        : this(NewtonsoftBridge.Open<KaplanMeier>(info).Settings) { }

    /// <summary>Whether the other has the same values.</summary>
    public override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => StoredSetting.HashOf(this);

    [DynamicDependency(DynamicallyAccessedMemberTypes.NonPublicConstructors, typeof(KaplanMeier))]
    void ISerializable.GetObjectData(SerializationInfo info, StreamingContext context) =>
        NewtonsoftBridge.Write(this, info);
}

[Serializable]
[JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class CoxPredictor : ISerializable
{
    private CoxPredictor(SerializationInfo info, StreamingContext context)
        : this(NewtonsoftBridge.Open<CoxPredictor>(info)._values) { }

    /// <summary>Whether the other has the same values.</summary>
    public override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => StoredSetting.HashOf(this);

    [DynamicDependency(DynamicallyAccessedMemberTypes.NonPublicConstructors, typeof(CoxPredictor))]
    void ISerializable.GetObjectData(SerializationInfo info, StreamingContext context) =>
        NewtonsoftBridge.Write(this, info);
}

[Serializable]
[JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class FittedPropensity : ISerializable
{
    private FittedPropensity(SerializationInfo info, StreamingContext context)
        : this(NewtonsoftBridge.Open<FittedPropensity>(info)) { }

    [DynamicDependency(DynamicallyAccessedMemberTypes.NonPublicConstructors, typeof(FittedPropensity))]
    void ISerializable.GetObjectData(SerializationInfo info, StreamingContext context) =>
        NewtonsoftBridge.Write(this, info);
}
