using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The side on which an effect is sought, which sets its interval and its p-value.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Alternative>))]
public enum Alternative
{
    /// <summary>Either side: two finite limits.</summary>
    TwoSided,

    /// <summary>Treated below control: the interval has an upper limit only.</summary>
    Less,

    /// <summary>Treated above control: the interval has a lower limit only.</summary>
    Greater,
}
