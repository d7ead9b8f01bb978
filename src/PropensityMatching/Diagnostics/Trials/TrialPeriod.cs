using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>One strategy's clones in one period of follow-up. The counts are of clones, without weights.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record TrialPeriod
{
    /// <summary>The end of the period, in periods since time zero. The first is 1.</summary>
    public int Time { get; init; }

    /// <summary>The clones that follow the strategy in this period.</summary>
    public int AtRisk { get; init; }

    /// <summary>The clones that reach this period and depart from the strategy in it.</summary>
    public int Departures { get; init; }

    /// <summary>The share of the clones that reach this period which follow the strategy in it.</summary>
    public double Adherence => (double)AtRisk / (AtRisk + Departures);

    /// <summary>The clones at risk that have the event.</summary>
    public int Events { get; init; }

    /// <summary>The clones at risk that have a competing event.</summary>
    public int CompetingEvents { get; init; }

    /// <summary>
    /// The clones at risk that are then lost; none without <see cref="TargetTrial.WithLoss(string, string)"/>.
    /// </summary>
    public int Losses { get; init; }

    /// <summary>The mean weight of the clones at risk. It grows as fewer stand for all.</summary>
    public double MeanWeight { get; init; }

    /// <summary>The largest weight of a clone at risk.</summary>
    public double LargestWeight { get; init; }

    /// <summary>(Σw)² / Σw², where w is the total weight of a person's clones, or of a cluster's.</summary>
    public double EffectiveSize { get; init; }

    /// <summary>The balance of each covariate, but for codes and factors of many levels.</summary>
    public IReadOnlyList<PeriodBalance> Balance { get; init => field = ValueList.Of(value); } =
        ValueList.Of<PeriodBalance>([]);

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}

/// <summary>
/// How the clones that follow a strategy in a period differ from all that reach that period, in one covariate as it is
/// then. Differences in means are divided by the standard deviation of all that reach it.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record PeriodBalance
{
    /// <summary>The covariate.</summary>
    public string Name { get; init; } = "";

    /// <summary>The difference under the weights of the earlier periods alone.</summary>
    public double DifferenceBefore { get; init; }

    /// <summary>The difference with this period's weight too. It is near zero if the model of treatment fits.</summary>
    public double DifferenceAfter { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
