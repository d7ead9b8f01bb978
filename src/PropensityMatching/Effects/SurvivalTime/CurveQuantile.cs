namespace PropensityMatching;

/// <summary>
/// The time at which a curve's risk reaches a probability, linearized as Woodruff (1952) did: its error is that of the
/// curve there, times the time that the risk takes to rise by one. So every variance of a risk serves it.
/// </summary>
internal sealed class CurveQuantile
{
    // The slope is measured over the range in which the true quantile is likely to lie.
    private const double ReachInErrors = 1.96;

    /// <param name="curve">The fitted curve.</param>
    /// <param name="variances">Its variance, at least roughly, after the first 0, 1, 2… event times.</param>
    /// <param name="probability">The risk to be reached.</param>
    public CurveQuantile(ProductLimit curve, double[] variances, double probability)
    {
        Time = curve.TimeOfRisk(probability);
        if (!IsReached)
        {
            return;
        }

        Steps = curve.Table.FollowUp.CountThrough(Time);
        Survival = curve.Survival[Steps];
        double reach = ReachInErrors * Math.Sqrt(Math.Max(variances[Steps], variances[Steps - 1]));
        double low = Math.Max(probability - reach, probability / 100);
        double high = Math.Min(probability + reach, 1 - curve.Survival[^1]);
        TimePerRisk = high > low ? (curve.TimeOfRisk(high) - curve.TimeOfRisk(low)) / (high - low) : 0;
    }

    /// <summary>NaN if the risk stays below the probability.</summary>
    public double Time { get; }

    public bool IsReached => !double.IsNaN(Time);

    /// <summary>The number of event times up to the quantile.</summary>
    public int Steps { get; }

    public double TimePerRisk { get; }

    private double Survival { get; }

    public static string NameOf(double probability) =>
        probability == 0.5 ? "median" : $"{Phrases.Exact(probability)} quantile";

    /// <summary>
    /// The quantile as a reading of an arm's curve. One that is not reached reads zero, and never moves.
    /// </summary>
    public CurveReading ReadingOf(int arm) => new(
        arm,
        curve => IsReached ? Time + (TimePerRisk * (curve.Survival[Steps] - Survival)) : 0,
        curve => curve.SlopesOfSurvival(Steps, TimePerRisk));
}
