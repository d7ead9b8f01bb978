using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

// Neither serializer inherits its attribute, and Newtonsoft.Json needs a constructor in each estimator.
[JsonConverter(typeof(SettingsJsonConverter))]
[DynamicallyAccessedMembers(
    DynamicallyAccessedMemberTypes.NonPublicFields | DynamicallyAccessedMemberTypes.NonPublicConstructors)]
public abstract partial class Estimator<TSelf, TResult> : ISerializable
{
    // That serializer cannot be handed an estimator that is already made, so this one becomes its copy.
    private protected Estimator(SerializationInfo info)
    {
        TSelf opened = NewtonsoftBridge.Open<TSelf>(info);
        Settings = opened.Settings;
        foreach (FieldInfo own in OwnFields)
        {
            own.SetValue(this, own.GetValue(opened));
        }
    }

    private FieldInfo[] OwnFields => GetType().GetFields(BindingFlags.Instance | BindingFlags.NonPublic);

    [DynamicDependency(nameof(OwnFields))]
    void ISerializable.GetObjectData(SerializationInfo info, StreamingContext context) =>
        NewtonsoftBridge.Write(this, info);
}

#pragma warning disable CS8618, IDE0051, IDE0060 // The serializer calls these, and the base sets their fields.

[Serializable, JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class MeanDifferenceEstimator
{
    private MeanDifferenceEstimator(SerializationInfo info, StreamingContext context)
        : base(info) { }
}

[Serializable, JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class QuantileDifferenceEstimator
{
    private QuantileDifferenceEstimator(SerializationInfo info, StreamingContext context)
        : base(info) { }
}

[Serializable, JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class HazardRatioEstimator
{
    private HazardRatioEstimator(SerializationInfo info, StreamingContext context)
        : base(info) { }
}

[Serializable, JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class RestrictedMeanEstimator
{
    private RestrictedMeanEstimator(SerializationInfo info, StreamingContext context)
        : base(info) { }
}

[Serializable, JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class RiskEstimator
{
    private RiskEstimator(SerializationInfo info, StreamingContext context)
        : base(info) { }
}

[Serializable, JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class SurvivalTimeEstimator
{
    private SurvivalTimeEstimator(SerializationInfo info, StreamingContext context)
        : base(info) { }
}

[Serializable, JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class RateEstimator
{
    private RateEstimator(SerializationInfo info, StreamingContext context)
        : base(info) { }
}

[Serializable, JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class CountRateEstimator
{
    private CountRateEstimator(SerializationInfo info, StreamingContext context)
        : base(info) { }
}

[Serializable, JsonConverter(typeof(SettingsJsonConverter))]
public sealed partial class StatisticEstimator
{
    private StatisticEstimator(SerializationInfo info, StreamingContext context)
        : base(info) { }
}
