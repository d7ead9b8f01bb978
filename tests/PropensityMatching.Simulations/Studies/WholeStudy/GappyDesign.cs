namespace PropensityMatching.Simulations;

/// <summary>
/// Five normal covariates with logit e = a + b(x1 + x2), L = (x1 + x2 + x3) / 2 and a mean outcome of
/// L + W(1 + m·x1). Treatment does not change the time to the event. Each option adds gaps or a survey.
/// </summary>
internal sealed record GappyDesign
{
    public const string Covariates = "x1 + x2 + x3 + x4 + x5";

    private static readonly string[] Columns =
        [.. Rows.Numbered("x", 5), Scenario.Treatment, "y", "b", "time", "status",
            "group", "weight", "site", "stratum"];

    public int RowCount { get; init; } = 1000;

    public double Intercept { get; init; } = -0.5;

    public double Slope { get; init; } = 0.5;

    public double Modification { get; init; }

    /// <summary>Whether outcomes are lost, by treatment, x1 and x3.</summary>
    public bool LosesOutcomes { get; init; }

    /// <summary>Whether x1 is lost by the outcomes and treatment, and x3 completely at random.</summary>
    public bool LosesCovariates { get; init; }

    /// <summary>Whether rows have weights, and clusters that differ in their outcomes and effects.</summary>
    public bool IsSurvey { get; init; }

    public int Clusters { get; init; } = 40;

    public int ClustersInStratum { get; init; } = 2;

    /// <summary>The SD of the logarithm of a factor on each cluster's weights.</summary>
    public double SpreadOfClusters { get; init; }

    /// <summary>Whether a level of the subgroups belongs to the cluster, and not to the row.</summary>
    public bool GroupsAreClusters { get; init; }

    public static SurveyDesign Survey => SurveyDesign.Of("weight").WithClusters("site").WithStrata("stratum");

    /// <summary>Given z = x1 + x2, which has the variance 2, the mean of x1 is z / 2.</summary>
    public double Att =>
        1 + (Modification * NormalMean(2, z => z / 2 * Score(z)) / NormalMean(2, Score));

    /// <summary>The effect on b, whose log odds are the mean outcome less 1.</summary>
    public double RiskDifference =>
        NormalMean(Math.Pow(0.5 + Modification, 2) + 0.5, Expit) - NormalMean(0.75, risk => Expit(risk - 1));

    public StudyData Draw(Draws draws)
    {
        double[] siteRisks = [.. Enumerable.Range(0, Clusters).Select(_ => IsSurvey ? 0.4 * draws.Normal() : 0)];
        double[] siteEffects = [.. Enumerable.Range(0, Clusters).Select(_ => IsSurvey ? 0.5 * draws.Normal() : 0)];
        double[] siteWeights =
            [.. Enumerable.Range(0, Clusters)
                .Select(_ => SpreadOfClusters > 0 ? Math.Exp(SpreadOfClusters * draws.Normal()) : 1)];
        return Rows.ToData(
            Columns,
            Enumerable.Range(0, RowCount).Select(row => row % Clusters)
                .Select(site => DrawRow(draws, site, siteRisks[site], siteEffects[site], siteWeights[site])));
    }

    /// <summary>What weighting for the ATE tends to, with the true scores' weights capped at a value.</summary>
    public double LimitUnderCap(double cap)
    {
        double MeanOf(int arm)
        {
            double Mass(double z) => Math.Min(1, cap * ChanceOf(arm, z));
            double Outcome(double z) => (z / 2) + (arm * (1 + (Modification * z / 2)));
            return NormalMean(2, z => Mass(z) * Outcome(z)) / NormalMean(2, Mass);
        }

        return MeanOf(1) - MeanOf(0);
    }

    /// <summary>The population's quantile of those weights, by bisection.</summary>
    public double QuantileOfWeights(double probability)
    {
        double low = 1;
        double high = 1000;
        while (high - low > 1e-6)
        {
            double middle = (low + high) / 2;
            double Above(int arm, double z) => middle * ChanceOf(arm, z) < 1 ? ChanceOf(arm, z) : 0;
            bool isTooLow = NormalMean(2, z => Above(0, z) + Above(1, z)) > 1 - probability;
            low = isTooLow ? middle : low;
            high = isTooLow ? high : middle;
        }

        return low;
    }

    private static double Expit(double logit) => 1 / (1 + Math.Exp(-logit));

    private static double NormalMean(double variance, Func<double, double> function)
    {
        const double Step = 1e-3;
        return Enumerable.Range(-8000, 16001)
            .Select(point => point * Step)
            .Sum(z => function(z * Math.Sqrt(variance)) * Math.Exp(-z * z / 2) * Step / Math.Sqrt(2 * Math.PI));
    }

    private double Score(double z) => Expit(Intercept + (Slope * z));

    private double ChanceOf(int arm, double z) => arm == 1 ? Score(z) : 1 - Score(z);

    private double[] DrawRow(Draws draws, int site, double siteRisk, double siteEffect, double siteWeight)
    {
        double[] x = [.. Enumerable.Range(0, 5).Select(_ => draws.Normal())];
        double treated = draws.Bernoulli(Score(x[0] + x[1]));
        double risk = ((x[0] + x[1] + x[2]) / 2) + siteRisk;
        double mean = risk + (treated * (1 + (Modification * x[0]) + siteEffect));
        double y = mean + draws.Normal();
        double binary = draws.Bernoulli(Expit(mean - 1));
        double failure = draws.Exponential() / (0.2 * Math.Exp(risk));
        double censoring = 10 * draws.Uniform();
        double status = failure <= censoring ? 1 : 0;

        // Levels of a half, three tenths and a fifth.
        double place = GroupsAreClusters ? ((site % 10) + 0.5) / 10 : draws.Uniform();
        double group = place < 0.5 ? 1 : place < 0.8 ? 2 : 3;
        double weight = IsSurvey ? siteWeight * Math.Exp(0.4 * draws.Normal()) : 1;
        if (LosesOutcomes && draws.Uniform() > Expit(1.4 - (0.6 * treated) - (0.4 * x[0]) + (0.6 * x[2])))
        {
            y = double.NaN;
            binary = double.NaN;
        }

        if (LosesCovariates)
        {
            x[0] = draws.Uniform() < Expit(-1.7 + (0.5 * y) + (0.4 * treated) + (0.5 * status)) ? double.NaN : x[0];
            x[2] = draws.Uniform() < 0.1 ? double.NaN : x[2];
        }

        return [.. x, treated, y, binary, Math.Min(failure, censoring), status, group,
            weight, site, site / ClustersInStratum];
    }
}
