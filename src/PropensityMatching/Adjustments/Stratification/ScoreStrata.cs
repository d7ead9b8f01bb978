using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Cuts scores at their weighted quantiles.</summary>
internal static class ScoreStrata
{
    private const double TieTolerance = 1e-13;

    /// <summary>
    /// Writes each row's stratum, from 0. Equal scores go together, where the middle of their weight falls. A row
    /// without weight goes with the nearest row that has some.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Cut(double[] scores, double[] weights, int strata, int[] stratumOfRow)
    {
        int[] order = Sorting.Order(scores), weighted = Array.FindAll(order, row => weights[row] > 0);
        double total = Vectors.Sum(weights), below = 0;
        for (int start = 0, end, assigned = 0; start < weighted.Length; start = end)
        {
            double score = scores[weighted[start]], tied = 0;
            for (end = start; end < weighted.Length && scores[weighted[end]] - score <= TieTolerance; end++)
            {
                tied += weights[weighted[end]];
            }

            // A middle that falls exactly on a cut joins its nearer neighbour, whichever arm is called treated.
            double next = end < weighted.Length ? scores[weighted[end]] : double.PositiveInfinity;
            bool leansUp = start > 0 && next + scores[weighted[start - 1]] < 2 * score;
            double place = (strata * (below + (tied / 2)) / total) + (leansUp ? 1e-9 : -1e-9);
            double border = (scores[weighted[end - 1]] + next) / 2;
            for (; assigned < order.Length && scores[order[assigned]] <= border; assigned++)
            {
                stratumOfRow[order[assigned]] = Math.Clamp((int)place, 0, strata - 1);
            }

            below += tied;
        }
    }
}
