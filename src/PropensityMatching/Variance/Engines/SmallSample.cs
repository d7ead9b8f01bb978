using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// What a sum of squared terms needs when a few rows or clusters carry much of the weight: each unit's leverage in its
/// arm's mean, and Satterthwaite's degrees of freedom.
/// </summary>
internal sealed class SmallSample
{
    private readonly SampleWeights _sample;
    private readonly Cohort _cohort;

    public SmallSample(SampleWeights sample)
    {
        _sample = sample;
        _cohort = sample.Cohort;
        Units = new LeftOutUnits(
            _cohort.Settings.Survey?.Clusters is not null && _cohort.Survey is SurveyLayout survey
                ? new RowGroups(survey.ClusterOfRow, survey.ClusterCount)
                : null);
        UnitCount = Units.Clusters?.Totals(_cohort.Weights).Count(total => total > 0) ?? _cohort.Count;
    }

    public LeftOutUnits Units { get; }

    /// <summary>The rows, or the clusters that hold any.</summary>
    public int UnitCount { get; }

    /// <summary>
    /// 1 / (1 − h) for each row, where h is its unit's share of the weight of the row's arm. Leaving the unit out moves
    /// a weighted mean by exactly its term times this.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Inflations()
    {
        double[] inflations = Vectors.Filled(_cohort.Count, 1);
        double[] weights = Arrays.Uninitialized<double>(_cohort.Count);
        int[]? clusterOfRow = Units.Clusters?.GroupOfRow;
        for (int arm = 0; arm < 2; arm++)
        {
            double perWeight = 1 / Vectors.Sum(_sample.WeightsOf(arm, weights));
            double[] unitWeights = Units.Clusters?.Totals(weights) ?? weights;
            double[] members = _cohort.Arms[arm];
            for (int row = 0; row < inflations.Length; row++)
            {
                double share = perWeight * unitWeights[clusterOfRow?[row] ?? row];
                inflations[row] += members[row] * (Leverage.Inflation(share) - 1);
            }
        }

        return inflations;
    }

    /// <summary>
    /// The deviations of the rows' terms by unit, on the jackknife's scale. A design's own formula already has the
    /// factor C / (C − 1) that <see cref="Inflations"/> gives to C equal units, so it is taken out once.
    /// </summary>
    public double[] Deviations(double[] inflatedTerms)
    {
        double kept = 1 - (1.0 / UnitCount);
        if (_cohort.Survey is not SurveyLayout survey)
        {
            Vectors.Rescale(inflatedTerms, Vectors.Sum(inflatedTerms) / UnitCount, Math.Sqrt(kept), inflatedTerms);
            return inflatedTerms;
        }

        double[] deviations = survey.Deviations(inflatedTerms, _cohort.Weights);
        Vectors.Rescale(deviations, 0, kept, deviations);
        return deviations;
    }

    /// <summary>
    /// The sum of squares with Satterthwaite's degrees of freedom: from 1 when one deviation is all of it, to about
    /// the number of units when they are alike. A normal deviation's fourth power is three times its squared variance.
    /// </summary>
    public Spread SpreadOf(Func<double[]> deviationsOf)
    {
        double[] deviations = deviationsOf();
        double variance = Vectors.Dot(deviations, deviations);
        double most = _cohort.Survey?.DegreesOfFreedom ?? (_cohort.Count - 1);
        bool isStated = _cohort.Settings.Survey?.DegreesOfFreedom is not null;
        if (!(variance > 0) || isStated)
        {
            return new Spread(variance, most) { Deviations = deviationsOf };
        }

        // Each stratum's mean takes one degree of freedom from its units.
        double freedom = Satterthwaite(deviations, variance) * most / (UnitCount - 1);
        return new Spread(variance, Math.Clamp(freedom, 1, most)) { Deviations = deviationsOf };
    }

    public static double Satterthwaite(double[] deviations, double variance) =>
        (3 / SquaredShares(deviations, variance)) - 2;

    // Σ (d² / Σd²)².
    [MethodImpl(Lanes.Hot)]
    private static double SquaredShares(double[] deviations, double variance)
    {
        double perVariance = 1 / variance;
        double sum = 0;
        foreach (double deviation in deviations)
        {
            double share = deviation * deviation * perVariance;
            sum += share * share;
        }

        return sum;
    }
}
