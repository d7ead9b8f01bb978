using System.Diagnostics.CodeAnalysis;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

// A study as a value: its equality, and its JSON.
[Serializable]
[JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class Study : IEquatable<Study>, ISerializable, ISetting
{
    private Study(SerializationInfo info, StreamingContext context)
        : this(NewtonsoftBridge.Open<Study>(info)._settings) { }

    /// <summary>Whether two studies state the same.</summary>
    public static bool operator ==(Study? left, Study? right) => Equals(left, right);

    /// <summary>Whether two studies differ in any setting.</summary>
    public static bool operator !=(Study? left, Study? right) => !Equals(left, right);

    /// <summary>
    /// Whether the other states the same, in whatever order. A caller's learner judges its own equality.
    /// </summary>
    public bool Equals(Study? other) => other is not null && StoredSetting.AreEqual(_settings, other._settings);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Study);

    /// <inheritdoc/>
    public override int GetHashCode() => StoredSetting.HashOf(_settings);

    [DynamicDependency(DynamicallyAccessedMemberTypes.NonPublicConstructors, typeof(Study))]
    void ISerializable.GetObjectData(SerializationInfo info, StreamingContext context) =>
        NewtonsoftBridge.Write(this, info);

    Options ISetting.Declare(StoredSetting stored) =>
        stored.Declare(new Study((StudySettings)_settings.Declare(stored).Setting));

    internal static Study Create(StoredSetting stored) => Of(stored.Text("Treatment"));

    internal ISetting CreateEstimator(StoredSetting stored)
    {
        FollowUp Followed() => stored.Part(nameof(FollowUp), FollowUp.Create);
        return stored.ByKind<ISetting>(new()
        {
            [nameof(MeanDifference)] = () => MeanDifference(stored.Text("Outcome")),
            [nameof(QuantileDifference)] =
                () => QuantileDifference(stored.Text("Outcome"), stored.Numbers("Probabilities")),
            [nameof(HazardRatio)] = () => HazardRatio(Followed()),
            [nameof(RestrictedMean)] = () => RestrictedMean(Followed(), stored.Number("Tau")),
            [nameof(Risk)] = () => Risk(Followed(), stored.Numbers("Times")),
            [nameof(SurvivalTime)] = () => SurvivalTime(Followed(), stored.Number("Probability")),
            [nameof(Rate)] = () => Rate(Followed()),
            [nameof(CountRate)] = () => CountRate(stored.Text("Count"), stored.Text("Exposure")),
        });
    }
}
