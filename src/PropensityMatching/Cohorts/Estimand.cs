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

    /// <summary>
    /// The rows that pairs within a narrow caliper would keep: everyone, weighted by the lesser of e and 1 − e. It
    /// selects matching weights (Li and Greene 2013).
    /// </summary>
    Atm,
}

internal static class EstimandNames
{
    public static string Abbreviation(this Estimand estimand) => estimand.ToString().ToUpperInvariant();

    /// <summary>Whether the score defines the target population, which then has no rows at a score of 0 or 1.</summary>
    public static bool FollowsScore(this Estimand estimand) => estimand is Estimand.Ato or Estimand.Atm;
}
