using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// How many must be treated for one event fewer, or one more: one over the risk difference. Where the difference's
/// interval includes zero, this one passes through infinity and comes back on the other side (Altman 1998).
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record NumberNeededToTreat
{
    private NumberNeededToTreat(Effect difference)
    {
        PreventsEvents = difference.Estimate <= 0;

        // The limits as changes of risk in the estimate's direction. No risk changes by more than 1.
        double largest = Math.Min(1, PreventsEvents ? -difference.Lower : difference.Upper);
        double smallest = Math.Max(-1, PreventsEvents ? -difference.Upper : difference.Lower);

        Estimate = 1 / Math.Abs(difference.Estimate);
        Lower = 1 / largest;
        PassesThroughInfinity = smallest <= 0;
        Upper = PassesThroughInfinity ? double.PositiveInfinity : 1 / smallest;
        OppositeLimit = PassesThroughInfinity ? 1 / Math.Abs(smallest) : double.NaN;
    }

    /// <summary>The number, which is positive; +∞ if the risks are equal.</summary>
    public double Estimate { get; }

    /// <summary>Whether treating that many gives one event fewer. Otherwise it gives one more.</summary>
    public bool PreventsEvents { get; }

    /// <summary>The smallest number, in the estimate's direction, that the interval allows.</summary>
    public double Lower { get; }

    /// <summary>The largest such number; +∞ if the interval passes through infinity.</summary>
    public double Upper { get; }

    /// <summary>Whether the interval includes no effect.</summary>
    public bool PassesThroughInfinity { get; }

    /// <summary>The smallest number in the other direction that the interval allows; NaN if it allows none.</summary>
    public double OppositeLimit { get; }

    /// <summary>The number needed to treat that a risk difference implies.</summary>
    /// <param name="riskDifference">The risk under treatment minus that under control.</param>
    /// <exception cref="ArgumentException">The effect is a ratio, or does not lie between −1 and 1.</exception>
    public static NumberNeededToTreat Of(Effect riskDifference) =>
        Require.NotNull(riskDifference).IsRatio || Math.Abs(riskDifference.Estimate) > 1
            ? throw new ArgumentException(
                $"{Wording.Quote(riskDifference.Name)} is not a difference between two risks.", nameof(riskDifference))
            : new NumberNeededToTreat(riskDifference);

    /// <summary>The number and its interval, in words.</summary>
    public override string ToString()
    {
        string estimate = $"{Phrases.Fixed(Estimate, 1)} for {Change(PreventsEvents)}";
        if (double.IsNaN(Lower))
        {
            return estimate;
        }

        string end = PassesThroughInfinity
            ? $"infinity to {Phrases.Fixed(OppositeLimit, 1)} for {Change(!PreventsEvents)}"
            : Phrases.Fixed(Upper, 1);
        return $"{estimate} ({Phrases.Fixed(Lower, 1)} to {end})";
    }

    private static string Change(bool prevents) => prevents ? "one event fewer" : "one event more";
}
