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
        double personTime = 0;
        double smallest = double.PositiveInfinity;
        double largest = 0;
        for (int member = 0; member < table.Rows.Length; member++)
        {
            int row = table.Rows[member];
            if (weights[row] > 0)
            {
                double factor = table.Model.FinalWeightOf(member);
                personTime += weights[row] * (table.FollowUp.Times[row] - table.FollowUp.EntryTimeOf(row));
                smallest = Math.Min(smallest, factor);
                largest = Math.Max(largest, factor);
            }
        }

        return new() { Mean = table.PersonTime / personTime, Smallest = smallest, Largest = largest };
    }
}
