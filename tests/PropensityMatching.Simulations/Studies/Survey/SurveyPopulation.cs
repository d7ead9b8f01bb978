using MathNet.Numerics;

namespace PropensityMatching.Simulations;

/// <summary>A population of Lee, Yang and Rui, section 3, and its two-stage samples.</summary>
internal sealed class SurveyPopulation
{
    public const int ClustersSampled = 5;
    private const int ClustersInStratum = 20;
    private const int ClusterSize = 5000;

    public static readonly string[] Covariates = Rows.Numbered("x", 6);

    private static readonly int[] UnitsSampled = [150, 140, 130, 120, 110, 90, 80, 70, 60, 50];
    private static readonly double[] LogOddsRatios = Array.ConvertAll([1.1, 1.25, 1.5, 1.75, 2, 2.5], Math.Log);
    private static readonly double[] OutcomeSlopes = [2.5, -2, 1.75, -1.25, 1.5, 1.1];
    private static readonly double[] EffectSlopes = Array.ConvertAll(OutcomeSlopes[..3], slope => 0.2 * slope);

    // By stratum, cluster and unit: the covariates, the treatment and the outcome.
    private readonly double[][][][] _units;

    /// <summary>Draws a population whose strata and clusters shift each covariate with these deviations.</summary>
    public SurveyPopulation(Draws draws, double betweenStrata, double betweenClusters)
    {
        double[][] Cluster(double[] centre) =>
            [.. Enumerable.Range(0, ClusterSize).Select(_ => DrawUnit(draws, Around(draws, centre, 1)))];

        double[][][] Stratum(double[] centre) =>
            [.. Enumerable.Range(0, ClustersInStratum).Select(_ => Cluster(Around(draws, centre, betweenClusters)))];

        _units = [.. CentresOfStrata(draws, betweenStrata).Select(Stratum)];
        Att = _units.SelectMany(stratum => stratum).SelectMany(cluster => cluster)
            .Where(unit => unit[Covariates.Length] == 1)
            .Average(EffectOn);
    }

    public double Att { get; }

    public StudyData Draw(Draws draws) => Rows.ToData(
        [.. Covariates, Scenario.Treatment, "y", "stratum", "cluster", "weight", "clusters"],
        from stratum in Enumerable.Range(0, UnitsSampled.Length)
        let weight = (double)ClustersInStratum / ClustersSampled * ClusterSize / UnitsSampled[stratum]
        from cluster in draws.Choose(ClustersSampled, ClustersInStratum)
        from unit in draws.Choose(UnitsSampled[stratum], ClusterSize)
        select (double[])[.. _units[stratum][cluster][unit], stratum, cluster, weight, ClustersInStratum]);

    private static IEnumerable<double[]> CentresOfStrata(Draws draws, double spread) =>
        UnitsSampled.Select(_ => Around(draws, new double[Covariates.Length], spread));

    private static double[] Around(Draws draws, double[] centre, double spread) =>
        Array.ConvertAll(centre, mean => mean + (spread * draws.Normal()));

    private static double EffectOn(double[] covariates) => 1 + Rows.Dot(EffectSlopes, covariates);

    private static double[] DrawUnit(Draws draws, double[] covariates)
    {
        double logOdds = Math.Log(0.0329 / 0.9671) + Rows.Dot(LogOddsRatios, covariates);
        double treated = draws.Bernoulli(SpecialFunctions.Logistic(logOdds));
        double outcome = Rows.Dot(OutcomeSlopes, covariates) + (treated * EffectOn(covariates)) + draws.Normal();
        return [.. covariates, treated, outcome];
    }
}
