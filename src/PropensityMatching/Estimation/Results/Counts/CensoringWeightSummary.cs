using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>The stabilized censoring weights of one arm, among the rows that the adjustment uses.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record CensoringWeightSummary
{
    /// <summary>The mean over person-time. It is near 1 if the model of censoring fits.</summary>
    public double Mean { get; init; }

    /// <summary>The smallest weight of a row at its exit.</summary>
    public double Smallest { get; init; }

    /// <summary>The largest weight of a row at its exit.</summary>
    public double Largest { get; init; }

    /// <summary>The mean and the range.</summary>
    public override string ToString() =>
        $"mean {Phrases.Number(Mean)}, from {Phrases.Number(Smallest)} to {Phrases.Number(Largest)}";

    internal static CensoringWeightSummary Of(CensoringWeightedTable table, double[] weights)
    {
        FollowUpData followUp = table.FollowUp;
        int[] used = Array.FindAll(table.Rows, row => weights[row] > 0);
        double[] factors = Array.ConvertAll(used, table.FinalFactor);
        return new CensoringWeightSummary
        {
            Mean = table.PersonTime / used.Sum(row => weights[row] * (followUp.Times[row] - followUp.EntryTimeOf(row))),
            Smallest = factors.Min(),
            Largest = factors.Max(),
        };
    }
}
