using MathNet.Numerics;

namespace PropensityMatching.Simulations;

/// <summary>
/// A thousand rows of six normal covariates: two confound, three more only predict the outcomes, and one does nothing.
/// Treatment changes only the outcome <c>gain</c>, by an amount that depends on the covariates.
/// </summary>
/// <param name="Intercept">That of the logit of treatment.</param>
/// <param name="Sampling">One of <see cref="Samplings"/>.</param>
internal sealed record PrognosticDesign(double Intercept, string Sampling)
{
    public const string Formula = "x1 + x2 + x3 + x4 + x5 + x6";

    public const int BootstrapWeights = 200;

    private const int Strata = 10;
    private const int ClustersInStratum = 4;
    private const int Clusters = Strata * ClustersInStratum;
    private const int ClusterSize = 25;

    public static readonly string[] Samplings = ["rows", "clusters", "jackknife weights", "bootstrap weights"];

    private static readonly string[] Columns =
    [
        .. Rows.Numbered("x", 6),
        Scenario.Treatment,
        "time",
        "status",
        "y",
        "gain",
        "stratum",
        "cluster",
        "weight",
    ];

    private string[] Replicates =>
        Rows.Numbered("replicate", Sampling == "jackknife weights" ? Clusters : BootstrapWeights);

    private bool IsSurvey => Sampling != "rows";

    /// <summary>The mean effect on <c>gain</c>, which is 1 + (x1 + x3) / 2.</summary>
    public double MeanGain(Estimand estimand)
    {
        // Treatment depends on s = x1 + x2, and the mean of x1 given s is s / 2.
        double OverTreated(Func<double, double> value) =>
            Integrate.OnClosedInterval(
                s => value(s) * SpecialFunctions.Logistic(Intercept + (s / 2)) * Math.Exp(-s * s / 4),
                -15,
                15);
        return 1 + (estimand == Estimand.Att ? OverTreated(s => s / 4) / OverTreated(_ => 1) : 0);
    }

    public Study Declare(Study study) =>
        Sampling switch
        {
            "clusters" => study.WithSurvey(SurveyDesign.Of("weight").WithStrata("stratum").WithClusters("cluster")),
            "jackknife weights" => study.WithSurvey(
                SurveyDesign
                    .Of("weight")
                    .WithJackknifeWeights(Replicates, 1 - (1.0 / ClustersInStratum))
                    .WithDegreesOfFreedom(Clusters - Strata)),
            "bootstrap weights" => study.WithSurvey(
                SurveyDesign.Of("weight").WithBootstrapWeights(Replicates).WithDegreesOfFreedom(Clusters - Strata)),
            _ => study,
        };

    public StudyData Draw(Draws draws)
    {
        StudyData data = Rows.ToData(
            Columns,
            Enumerable.Range(0, Clusters).SelectMany(cluster => DrawCluster(draws, cluster)));
        double[] weights = [.. data.Numbers("weight")];
        return !Sampling.EndsWith("weights", StringComparison.Ordinal)
            ? data
            : Replicates
                .Index()
                .Aggregate(data, (table, replicate) =>
                {
                    double[] counts = Sampling == "jackknife weights" ? Drop(replicate.Index) : Resample(draws);
                    return table.WithColumn(
                        replicate.Item,
                        weights.Select((weight, row) => weight * counts[row / ClusterSize]));
                });
    }

    private static double[] Drop(int dropped) =>
        [
            .. Enumerable
                .Range(0, Clusters)
                .Select(cluster =>
                    cluster == dropped ? 0
                    : cluster / ClustersInStratum == dropped / ClustersInStratum
                        ? ClustersInStratum / (ClustersInStratum - 1.0)
                    : 1),
        ];

    private static double[] Resample(Draws draws)
    {
        double[] factors = new double[Clusters];
        for (int draw = 0; draw < Strata * (ClustersInStratum - 1); draw++)
        {
            factors[(draw % Strata * ClustersInStratum) + draws.Below(ClustersInStratum)] +=
                ClustersInStratum / (ClustersInStratum - 1.0);
        }

        return factors;
    }

    // In a survey a tenth of each covariate's variance lies between clusters, and so does some of the effect.
    private double[][] DrawCluster(Draws draws, int cluster)
    {
        double between = IsSurvey ? Math.Sqrt(0.1) : 0,
            within = Math.Sqrt(1 - (between * between));
        double[] centres = [.. Enumerable.Range(0, 6).Select(_ => between * draws.Normal())];
        double effect = 1 + (between * draws.Normal());
        int stratum = cluster / ClustersInStratum;
        return
        [
            .. Enumerable
                .Range(0, ClusterSize)
                .Select(_ =>
                {
                    double[] x = Array.ConvertAll(centres, centre => centre + (within * draws.Normal()));
                    double treated = draws.Bernoulli(SpecialFunctions.Logistic(Intercept + (0.5 * (x[0] + x[1]))));
                    double risk = Rows.Dot([0.4, 0.4, 1, 1, -1], x),
                        y = risk + draws.Normal();
                    (double failure, double censoring) = (draws.Exponential() / Math.Exp(risk), 10 * draws.Uniform());
                    double gain = y + (treated * (effect + (0.5 * (x[0] + x[2]))));
                    return (double[])
                        [
                            .. x,
                            treated,
                            Math.Min(failure, censoring),
                            failure < censoring ? 1 : 0,
                            y,
                            gain,
                            stratum,
                            cluster,
                            5 + stratum,
                        ];
                }),
        ];
    }
}
