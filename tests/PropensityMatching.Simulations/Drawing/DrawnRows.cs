using MathNet.Numerics.Distributions;

namespace PropensityMatching.Simulations;

/// <summary>
/// Draws a design's sample. After the covariates x1, x2, … and the treatment, its columns are these.
/// <list type="bullet">
/// <item><c>y</c>, the design's outcome, and <c>observed</c>, the same with losses by <see cref="Attrition"/>.</item>
/// <item><c>event</c>, which is 0/1; and <c>count</c> over <c>exposure</c>, which is overdispersed.</item>
/// <item><c>time</c> and <c>status</c>, under independent censoring.</item>
/// <item><c>dropTime</c> and <c>dropStatus</c>, where the log hazard of drop-out is linear in x1 in each arm.</item>
/// <item><c>weight</c>, <c>cluster</c> and <c>stratum</c>; and <c>score</c>, the true propensity.</item>
/// </list>
/// </summary>
internal sealed class DrawnRows(DrawnDesign design, Population population, Draws draws)
{
    public const double Horizon = 1;
    public const double LastTime = 2;
    public const double LatestCensoring = 4;

    /// <summary>The right model of whose outcome is observed.</summary>
    public const string Attrition = $"{Scenario.Treatment} + x1 + x2";

    private static readonly string[] Columns =
    [
        Scenario.Treatment, "y", "observed", "event", "count", "exposure", "time", "status", "dropTime", "dropStatus",
        "weight", "cluster", "stratum", "score",
    ];

    public StudyData Draw()
    {
        int clusterCount = design.Sampling == SamplingKind.Rows ? design.RowCount : design.ClusterCount;
        (ClusterShift Shift, double Weight)[] clusters =
            [.. Enumerable.Range(0, clusterCount).Select(_ => (ClusterShift.Draw(draws), draws.LogUniform(1, 3)))];
        List<double[]> rows = [];

        // Clusters take turns to offer a row, so that its chance of selection is the same in each.
        for (int offered = 0; rows.Count < design.RowCount; offered++)
        {
            int cluster = offered % clusterCount;
            double[] covariates = new double[design.CovariateCount];
            Indexes indexes = population.Mechanism.DrawRow(draws, clusters[cluster].Shift, covariates);
            double noise = draws.Normal();
            double chance = ChanceOfSelection(indexes, noise);
            if (draws.Uniform() < chance)
            {
                Person person = population.PersonOf(indexes);
                int arm = (int)draws.Bernoulli(person.Propensity);
                double weight = design.HasWeights ? clusters[cluster].Weight / chance : 1;
                rows.Add(
                [
                    .. covariates, arm, .. Outcomes(person, arm, indexes, noise), .. Counts(person, arm),
                    .. Times(person, arm, indexes), weight, cluster, cluster / 2, person.Propensity,
                ]);
            }
        }

        return Rows.ToData([.. Rows.Numbered("x", design.CovariateCount), .. Columns], rows);
    }

    private double ChanceOfSelection(Indexes indexes, double noise) => design.Sampling switch
    {
        SamplingKind.Survey => 0.2 + (0.8 * Population.Expit(indexes.First)),
        SamplingKind.SurveyOnOutcome => 0.2 + (0.8 * Population.Expit(indexes.First + noise)),
        _ => 1,
    };

    private double[] Outcomes(Person person, int arm, Indexes indexes, double noise)
    {
        double happens = Normal.CDF(0, 1, -noise) < population.Risk(person, arm) ? 1 : 0;

        // exp(0.7 noise) has the mean exp(0.245), and about a unit variance.
        double y = design.Outcome switch
        {
            OutcomeKind.Binary => happens,
            OutcomeKind.Skewed => Population.Mean(person, arm) + Math.Exp(0.7 * noise) - Math.Exp(0.245),
            _ => Population.Mean(person, arm) + noise,
        };
        double kept = Population.Expit(1.5 - (0.5 * arm) + (0.4 * indexes.First) + (0.3 * indexes.Second));
        return [y, draws.Uniform() < kept ? y : double.NaN, happens];
    }

    // Poisson, with a gamma frailty of shape 2.
    private double[] Counts(Person person, int arm)
    {
        double exposure = draws.LogUniform(0.2, 2);
        double frailty = (draws.Exponential() + draws.Exponential()) / 2;
        double mean = exposure * frailty * population.CountRate(person, arm);
        int count = 0;
        for (double arrival = draws.Exponential(); arrival < mean; arrival += draws.Exponential())
        {
            count++;
        }

        return [count, exposure];
    }

    private double[] Times(Person person, int arm, Indexes indexes)
    {
        double failure = draws.Exponential() / population.Hazard(person, arm);
        double[] EndingAt(double censoring) =>
            failure <= Math.Min(censoring, LastTime) ? [failure, 1] : [Math.Min(censoring, LastTime), 0];

        double dropOut = draws.Exponential() / (arm == 1 ? 0.4 * Math.Exp(-0.6 * indexes.First) : 0.2);
        return [.. EndingAt(LatestCensoring * draws.Uniform()), .. EndingAt(dropOut)];
    }
}
