namespace PropensityMatching;

/// <summary>Allows one variance method for some adjustments, effects and kinds of sampling.</summary>
/// <param name="Method">The method, with the options that it has as a default.</param>
/// <param name="Adjustments">The adjustments.</param>
/// <param name="Effects">The effects.</param>
/// <param name="Samplings">The kinds of sampling.</param>
/// <param name="Doubt">Why the method runs with a warning, if it does.</param>
internal sealed record VarianceRule(
    VarianceMethod Method,
    AdjustmentKind[] Adjustments,
    EffectKind[] Effects,
    Sampling[] Samplings,
    string? Doubt = null)
{
    public string Name => NameOf(Method);

    public static string NameOf(VarianceMethod method) => method.Kind + (method.IsShortcut ? ".WithoutRefit" : "");

    public bool Allows(VarianceMethod method) => (method.Kind, method.IsShortcut) == (Method.Kind, Method.IsShortcut);
}
