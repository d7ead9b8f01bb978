using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The standard deviation, before adjustment, by which a difference in means is divided.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<BalanceDenominator>))]
public enum BalanceDenominator
{
    /// <summary>The root of the mean of the two arms' variances. The default for the ATE and the ATO.</summary>
    Pooled,

    /// <summary>That of the treated. The default for the ATT.</summary>
    Treated,

    /// <summary>That of the controls. The default for the ATC.</summary>
    Control,

    /// <summary>That of all rows together, as in Yang and Zhang (2022).</summary>
    WholeSample,
}
