using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>A survival curve just after one event time, with its confidence limits.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct SurvivalPoint
{
    /// <summary>The time.</summary>
    public double Time { get; init; }

    /// <summary>The probability of surviving beyond it; with competing events, of not having had the event.</summary>
    public double Survival { get; init; }

    /// <summary>The standard error of that probability, and so of the risk.</summary>
    public double StandardError { get; init; }

    /// <summary>The lower limit, from the log-log scale.</summary>
    public double Lower { get; init; }

    /// <summary>The upper limit, from the log-log scale.</summary>
    public double Upper { get; init; }

    /// <summary>The probability of the event by this time: with competing events, its cumulative incidence.</summary>
    public double Risk => 1 - Survival;

    /// <summary>The lower limit of the risk.</summary>
    public double RiskLower => 1 - Upper;

    /// <summary>The upper limit of the risk.</summary>
    public double RiskUpper => 1 - Lower;

    // The released signature has no annotation.
#nullable disable
#pragma warning disable RS0041
    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
#pragma warning restore RS0041
#nullable restore

    internal static SurvivalPoint Of(double time, double survival, double variance, double critical)
    {
        double error = Math.Sqrt(variance);
        double reach = survival is > 0 and < 1 ? critical * error : 0;
        return new SurvivalPoint
        {
            Time = time,
            Survival = survival,
            StandardError = error,
            Lower = WaldInterval.LimitAt(survival, -reach, LimitScale.LogLogOfSurvival),
            Upper = WaldInterval.LimitAt(survival, reach, LimitScale.LogLogOfSurvival),
        };
    }
}
