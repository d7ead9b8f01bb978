namespace PropensityMatching;

/// <summary>The values of <see cref="Effect.Key"/>. They are stored and released, so none may change.</summary>
internal static class EffectKeys
{
    public const string Difference = "Difference";
    public const string Ratio = "Ratio";
    public const string OddsRatio = "OddsRatio";
    public const string HazardRatio = "HazardRatio";
    public const string Treated = "Treated";
    public const string Control = "Control";
    public const string Value = "Value";

    /// <summary>What the key of a ratio's logarithm starts with.</summary>
    public const string Log = "Log";

    /// <summary>The key of one of a measure's values, which take the arms in turn.</summary>
    public static string OfLevel(int value) => value % 2 == Cohort.Treated ? Treated : Control;

    /// <summary>Whether a key is that of one arm's own value.</summary>
    public static bool IsOfArm(string key) => key.Split('@')[0] is Treated or Control;

    public static string OfComparison(Contrast contrast) =>
        contrast switch
        {
            { Baseline: null } => Value,
            { Scale: ContrastScale.Log } => Log + Ratio,
            { Scale: ContrastScale.Logit } => Log + OddsRatio,
            _ => Difference,
        };

    public static string OfExponential(string key) =>
        key.StartsWith(Log, StringComparison.Ordinal) ? key[Log.Length..] : key;

    /// <summary>The same effect, as one of several at times or probabilities.</summary>
    public static Effect At(this Effect effect, double point) =>
        effect with { Key = $"{effect.Key}@{Phrases.Exact(point)}" };
}
