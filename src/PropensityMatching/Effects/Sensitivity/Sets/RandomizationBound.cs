using MathNet.Numerics;

namespace PropensityMatching;

/// <summary>Rosenbaum's bound on the one-sided p-value of the test that treatment changes no row's outcome.</summary>
internal static class RandomizationBound
{
    // The exact tails cost 2ⁿ steps for pairs with any scores, and n² for unlike sets with 0/1 scores.
    private const int MostEnumeratedPairs = 20;
    private const int MostConvolvedSets = 2000;

    /// <summary>For the mean difference in scores. It is exact for a few pairs, and otherwise normal.</summary>
    public static double OfScores(ScoredSets sets, double gamma)
    {
        if (FewPairs(sets) is double[] differences)
        {
            double[] sizes = [.. differences.Select(Math.Abs).OrderDescending()];
            double observed = differences.Where(difference => difference > 0).Sum();
            return ChanceOfReaching(observed - (1e-12 * sizes.Sum()), sizes, sizes.Sum(), gamma / (1 + gamma));
        }

        ScoredSets.Excess excess = sets.ExcessAt(gamma, 0);
        return excess.NullError > 0 ? UpperTail(excess.Mean / excess.NullError) : 1;
    }

    /// <summary>
    /// For Mantel and Haenszel's count of events, which for pairs is McNemar's. In a set of n rows of which c have the
    /// higher score, the lone row has it with a chance of at most Γc / (Γc + n − c).
    /// </summary>
    public static double OfEvents(ScoredSets sets, double gamma)
    {
        List<double> chances = [];
        int observed = 0;
        for (int set = 0; set < sets.Count; set++)
        {
            ReadOnlySpan<double> scores = sets[set];
            double highest = Math.Max(scores[0], scores[1]);
            int high = scores.Count(highest);
            if (high < scores.Length)
            {
                chances.Add(gamma * high / ((gamma * high) + (scores.Length - high)));
                observed += scores[0] == highest ? 1 : 0;
            }
        }

        if (observed == 0)
        {
            return 1;
        }

        if (chances.TrueForAll(chance => chance == chances[0]))
        {
            return SpecialFunctions.BetaRegularized(observed, chances.Count - observed + 1, chances[0]);
        }

        return chances.Count <= MostConvolvedSets
            ? Math.Min(1, DistributionOfCount(chances).Skip(observed).Sum())
            : UpperTail((observed - 0.5 - chances.Sum()) / Math.Sqrt(chances.Sum(chance => chance * (1 - chance))));
    }

    private static double UpperTail(double statistic) => Distributions.LowerTail(-statistic, double.PositiveInfinity);

    // The weighted differences of the sets whose scores vary; null unless those are a few pairs.
    private static double[]? FewPairs(ScoredSets sets)
    {
        List<double> differences = [];
        for (int set = 0; set < sets.Count; set++)
        {
            ReadOnlySpan<double> scores = sets[set];
            if (scores.ContainsAnyExcept(scores[0]))
            {
                if (scores.Length > 2 || differences.Count == MostEnumeratedPairs)
                {
                    return null;
                }

                differences.Add(sets.WeightOf(set) * (scores[0] - scores[1]));
            }
        }

        return [.. differences];
    }

    // The chance that the sizes which are drawn, each with the same chance, add up to what is needed.
    private static double ChanceOfReaching(double needed, ReadOnlySpan<double> sizes, double total, double chance) =>
        needed <= 0 ? 1
        : needed > total || sizes.IsEmpty ? 0
        : (chance * ChanceOfReaching(needed - sizes[0], sizes[1..], total - sizes[0], chance))
            + ((1 - chance) * ChanceOfReaching(needed, sizes[1..], total - sizes[0], chance));

    private static double[] DistributionOfCount(List<double> chances)
    {
        double[] distribution = new double[chances.Count + 1];
        distribution[0] = 1;
        for (int drawn = 0; drawn < chances.Count; drawn++)
        {
            for (int count = drawn; count >= 0; count--)
            {
                distribution[count + 1] += chances[drawn] * distribution[count];
                distribution[count] *= 1 - chances[drawn];
            }
        }

        return distribution;
    }
}
