namespace PropensityMatching;

/// <summary>What every matching algorithm assumes of its settings.</summary>
internal static class MatchRules
{
    public static void Check(int count, double caliper)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        if (double.IsNaN(caliper) || caliper < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(caliper), caliper, "A caliper must be zero or more.");
        }
    }
}
