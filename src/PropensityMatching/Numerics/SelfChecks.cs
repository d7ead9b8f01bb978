namespace PropensityMatching;

/// <summary>Checks of the library's own rules, which cost time and which the test project turns on.</summary>
internal static class SelfChecks
{
    public static readonly bool AreOn = AppContext.TryGetSwitch("PropensityMatching.SelfChecks", out bool on) && on;
}
