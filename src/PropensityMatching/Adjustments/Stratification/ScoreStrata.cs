using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Cuts scores at their weighted quantiles.</summary>
internal static class ScoreStrata
{
    // The room left for rounding in a probability, and in a place counted in strata.
    private const double ScoreRoom = 1e-11;
    private const double PlaceRoom = 1e-9;

    /// <summary>
    /// Writes each row's stratum, from 0. Equal scores go together, where the middle of their weight falls. A row
    /// without weight goes with the nearest row that has some.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Cut(double[] scores, double[] weights, int strata, int[] stratumOfRow)
    {
        int[] ascending = Sorting.Order(scores);
        int[] weighted = Array.FindAll(ascending, row => weights[row] > 0);
        double total = Vectors.Sum(weights);
        double weightBelow = 0;
        int assigned = 0;
        int start = 0;
        while (start < weighted.Length)
        {
            double score = scores[weighted[start]];
            double tiedWeight = 0;
            int end = start;
            for (; end < weighted.Length && scores[weighted[end]] - score <= ScoreRoom; end++)
            {
                tiedWeight += weights[weighted[end]];
            }

            // A middle that falls exactly on a cut joins its nearer neighbour, whichever arm is called treated.
            double previous = start > 0 ? scores[weighted[start - 1]] : double.PositiveInfinity;
            double next = end < weighted.Length ? scores[weighted[end]] : double.PositiveInfinity;
            bool leansUp = next - score < score - previous - ScoreRoom;
            double place = strata * (weightBelow + (tiedWeight / 2)) / total;
            int stratum = Math.Clamp((int)(place + (leansUp ? PlaceRoom : -PlaceRoom)), 0, strata - 1);

            // Halfway to the next score, with a row exactly there kept below.
            double border = ((scores[weighted[end - 1]] + next) / 2) + Math.Min(ScoreRoom, (next - score) / 1000);
            for (; assigned < ascending.Length && scores[ascending[assigned]] <= border; assigned++)
            {
                stratumOfRow[ascending[assigned]] = stratum;
            }

            weightBelow += tiedWeight;
            start = end;
        }
    }
}
