namespace PropensityMatching;

/// <summary>How strong a claim a valid variance method has to be the default, weakest first.</summary>
internal enum Preference
{
    /// <summary>Valid, but never the default.</summary>
    OnRequest,

    /// <summary>Refits everything once for each weight that the survey ships, which may be few.</summary>
    ShippedReplicates,

    /// <summary>A formula that rests on more than the fit: a density, or strata taken as matches.</summary>
    Approximation,

    /// <summary>Repeats the analysis.</summary>
    Replication,

    /// <summary>A formula derived for this very estimator: one pass, and no Monte Carlo error.</summary>
    Formula,
}

/// <summary>A variance method's verdict on a combination to which it applies.</summary>
/// <param name="Preference">Its claim to be the default.</param>
/// <param name="Caveat">Why it runs with a warning, if it does: a phrase that follows the method's name.</param>
internal sealed record Suitability(Preference Preference, string? Caveat = null)
{
    public static readonly Suitability OnRequest = new(Preference.OnRequest);

    public static readonly Suitability TakesScoreAsKnown = Weak(
        "takes the estimated score as known, which misstates the variance, usually upwards");

    public static Suitability Weak(string caveat) => new(Preference.OnRequest, caveat);

    public static Suitability Preferred(Preference preference, bool when = true) =>
        when ? new Suitability(preference) : OnRequest;
}
