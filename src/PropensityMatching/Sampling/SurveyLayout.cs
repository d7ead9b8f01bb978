using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>A run of consecutively numbered clusters, some of which may hold no analysed row.</summary>
/// <param name="First">The number of its first cluster.</param>
/// <param name="Count">The number of clusters sampled.</param>
/// <param name="Fraction">The sampling fraction: 0 without population sizes, 1 under certainty.</param>
internal readonly record struct SurveyStratum(int First, int Count, double Fraction);

/// <summary>A survey design bound to a cohort's rows.</summary>
internal sealed record SurveyLayout(int[] ClusterOfRow, SurveyStratum[] Strata, double DegreesOfFreedom)
{
    /// <summary>The replicate weights that the survey ships, with the factor on each squared deviation.</summary>
    public (double[] Weights, double Scale)[] Replicates { get; init; } = [];

    /// <summary>Gives each cluster's rank in <see cref="ClusterOrder"/>; null when the rows are independent.</summary>
    public Func<int[]>? RankClusters { get; init; }

    public int ClusterCount => Strata[^1].First + Strata[^1].Count;

    /// <summary>The design of independent rows.</summary>
    public static SurveyLayout Independent(int rows) =>
        new([.. Enumerable.Range(0, rows)], [new SurveyStratum(0, rows, 0)], double.PositiveInfinity);

    /// <summary>The design with each stratum's clusters in order of rank, and the strata by their first.</summary>
    public SurveyLayout InOrderOf(int[] clusterRanks)
    {
        int[] ranks = [.. clusterRanks];
        int[] clusters = [.. Enumerable.Range(0, ClusterCount)];
        Array.ForEach(Strata, stratum => Array.Sort(ranks, clusters, stratum.First, stratum.Count));

        int[] numbers = new int[ClusterCount];
        List<SurveyStratum> strata = [];
        int next = 0;
        foreach (SurveyStratum stratum in Strata.OrderBy(stratum => ranks[stratum.First]))
        {
            strata.Add(stratum with { First = next });
            foreach (int cluster in clusters.AsSpan(stratum.First, stratum.Count))
            {
                numbers[cluster] = next++;
            }
        }

        return new SurveyLayout(Array.ConvertAll(ClusterOfRow, old => numbers[old]), [.. strata], DegreesOfFreedom);
    }

    /// <summary>The design's variance of the total of weighted row terms that sum to zero.</summary>
    public double VarianceOfTotal(double[] rowTerms, double[] weights)
    {
        double[] deviations = Deviations(rowTerms, weights);
        return Vectors.Dot(deviations, deviations);
    }

    /// <summary>One deviation for each cluster or shipped replicate, whose squares sum to that variance.</summary>
    public double[] Deviations(double[] rowTerms, double[] weights)
    {
        if (Replicates.Length == 0)
        {
            return ClusterDeviations(rowTerms);
        }

        double[] unweighted = [.. rowTerms.Select((term, row) => term / weights[row])];
        return Array.ConvertAll(
            Replicates, replicate => Math.Sqrt(replicate.Scale) * Vectors.Dot(unweighted, replicate.Weights));
    }

    /// <summary>
    /// Turns row terms that sum to zero into one term for each cluster, whose sum of squares is the design's variance
    /// of their total. A lone cluster is measured against the overall mean, which is zero.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double[] ClusterDeviations(double[] rowTerms)
    {
        double[] totals = new RowGroups(ClusterOfRow, ClusterCount).Totals(rowTerms);
        foreach ((int first, int count, double fraction) in Strata)
        {
            Span<double> stratum = totals.AsSpan(first, count);
            double mean = count == 1 ? 0 : Vectors.Sum(stratum) / count;
            Vectors.Rescale(stratum, mean, Math.Sqrt((1 - fraction) * count / Math.Max(1, count - 1)), stratum);
        }

        return totals;
    }
}
