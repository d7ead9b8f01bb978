namespace PropensityMatching.Simulations;

/// <summary>The prose of the section on default intervals.</summary>
internal static class DefaultsNotes
{
    public const string Misses = "";

    public static string Design(int samples) => $"{samples}";
}
