using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The population in which the effect is wanted.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Estimand>))]
public enum Estimand
{
    /// <summary>Everyone in the study.</summary>
    Ate,

    /// <summary>The treated.</summary>
    Att,

    /// <summary>The controls.</summary>
    Atc,

    /// <summary>The overlap population: everyone, weighted by e(1 − e). It selects overlap weights.</summary>
    Ato,
}

internal static class EstimandNames
{
    public static string Abbreviation(this Estimand estimand) => estimand.ToString().ToUpperInvariant();
}
