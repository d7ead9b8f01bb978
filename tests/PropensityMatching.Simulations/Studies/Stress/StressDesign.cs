namespace PropensityMatching.Simulations;

/// <summary>
/// The base design of the stress study, which each scenario changes in a few respects. With L the prognostic index and
/// δ the effect, Y = L + δW + N(0, 1), and the hazard is 0.2 exp(L − δW / 2).
/// </summary>
internal sealed record StressDesign
{
    public const string Description = """
        The base design has 1,000 rows and five N(0, 1) covariates, all in a logistic score model, with
        logit e = a + (x1 + x2) / 2 and a = 0. With L = (x1 + x2 + x3) / 2 and δ = 1, the outcome is L + δW + N(0, 1).
        The hazard is 0.2 exp(L − δW / 2), and censoring is uniform up to 10. True effects come from 400,000 patients'
        potential outcomes, without the library. Every fit takes the default variance.
        """;

    public int RowCount { get; init; } = 1000;

    public int CovariateCount { get; init; } = 5;

    public Func<Draws, double> Covariate { get; init; } = draws => draws.Normal();

    public double Intercept { get; init; }

    /// <summary>The logit of the propensity, without its intercept.</summary>
    public Func<double[], double> Logit { get; init; } = x => (x[0] + x[1]) / 2;

    public Func<double[], double> Index { get; init; } = x => (x[0] + x[1] + x[2]) / 2;

    public Func<double[], double> Effect { get; init; } = _ => 1;

    public double BaselineHazard { get; init; } = 0.2;

    /// <summary>A row's censoring time, from its covariates and its arm.</summary>
    public Func<Draws, double[], int, double> Censoring { get; init; } = (draws, _, _) => 10 * draws.Uniform();

    public bool RoundsTimesUp { get; init; }

    /// <summary>The number of clusters, which are dealt the rows in turn; 0 for none.</summary>
    public int ClusterCount { get; init; }

    /// <summary>
    /// The standard deviations of what a cluster adds to L, to δ and to the log of its rows' weights.
    /// </summary>
    public ClusterEffects ClusterSpread { get; init; }

    /// <summary>A row's chance of being sampled, from its covariates and its outcome's residual.</summary>
    public Func<double[], double, double> Selection { get; init; } = (_, _) => 1;

    public string Formula => string.Join(" + ", Rows.Numbered("x", CovariateCount));

    public static double Expit(double logit) => 1 / (1 + Math.Exp(-logit));

    public Scenario With(string name, params Func<StressDesign, Method>[] fits) =>
        new(name, Draw, Array.ConvertAll(fits, fit => fit(this)));

    public StudyData Draw(Draws draws)
    {
        int clusterCount = Math.Max(1, ClusterCount);
        ClusterEffects[] clusters = [.. Enumerable.Range(0, clusterCount).Select(_ => DrawCluster(draws))];
        var rows = new List<double[]>();
        while (rows.Count < RowCount)
        {
            int cluster = rows.Count % clusters.Length;
            Patient patient = DrawPatient(draws, clusters[cluster]);
            double chance = Selection(patient.X, patient.Residual);
            if (draws.Uniform() < chance)
            {
                int arm = (int)draws.Bernoulli(patient.Propensity);
                double failure = patient.Failure(arm);
                double censoring = Censoring(draws, patient.X, arm);
                double time = Math.Min(failure, censoring);
                rows.Add(
                [
                    .. patient.X,
                    arm,
                    patient.Outcome(arm),
                    RoundsTimesUp ? Math.Ceiling(time) : time,
                    failure <= censoring ? 1 : 0,
                    Math.Exp(clusters[cluster].LogWeight) / chance,
                    cluster,
                    cluster / 2,
                ]);
            }
        }

        string[] others = [Scenario.Treatment, "y", "time", "status", "weight", "cluster", "stratum"];
        return Rows.ToData([.. Rows.Numbered("x", CovariateCount), .. others], rows);
    }

    /// <summary>A patient of the whole population, in a cluster of their own.</summary>
    public Patient DrawPatient(Draws draws) => DrawPatient(draws, DrawCluster(draws));

    private ClusterEffects DrawCluster(Draws draws) =>
        new(
            ClusterSpread.Index * draws.Normal(),
            ClusterSpread.Effect * draws.Normal(),
            ClusterSpread.LogWeight * draws.Normal());

    private Patient DrawPatient(Draws draws, ClusterEffects cluster)
    {
        double[] x = new double[CovariateCount];
        for (int column = 0; column < x.Length; column++)
        {
            x[column] = Covariate(draws);
        }

        return new Patient(
            x,
            Expit(Intercept + Logit(x)),
            Index(x) + cluster.Index,
            Effect(x) + cluster.Effect,
            draws.Normal(),
            draws.Exponential() / BaselineHazard);
    }

    internal readonly record struct ClusterEffects(double Index, double Effect, double LogWeight);

    /// <summary>One patient's potential outcomes.</summary>
    internal sealed record Patient(
        double[] X, double Propensity, double Index, double Effect, double Residual, double Frailty)
    {
        public double Outcome(int arm) => Index + (arm * Effect) + Residual;

        public double Failure(int arm) => Frailty * Math.Exp((arm * Effect / 2) - Index);
    }
}
