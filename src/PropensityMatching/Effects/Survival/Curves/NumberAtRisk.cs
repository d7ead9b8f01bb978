using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The rows of one curve that have entered before a time, and do not exit before it.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record NumberAtRisk
{
    /// <summary>The time.</summary>
    public double Time { get; init; }

    /// <summary>Their number, whether or not the adjustment uses them.</summary>
    public int Crude { get; init; }

    /// <summary>The number of those that have weight: after matching, the matched rows.</summary>
    public int Used { get; init; }

    /// <summary>The sum of their weights, without any censoring weights.</summary>
    public double Weighted { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    internal static NumberAtRisk Of(RiskTable table, double[] weights, double time)
    {
        int[] rows = Array.FindAll(table.Rows, row => table.FollowUp.IsAtRisk(row, time));
        return new NumberAtRisk
        {
            Time = time,
            Crude = rows.Length,
            Used = rows.Count(row => weights[row] > 0),
            Weighted = rows.Sum(row => weights[row]),
        };
    }
}
