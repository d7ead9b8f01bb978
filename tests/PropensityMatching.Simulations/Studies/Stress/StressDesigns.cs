namespace PropensityMatching.Simulations;

/// <summary>The designs of the stress studies, each as its change from the base.</summary>
internal static class StressDesigns
{
    public static readonly StressDesign Base = new();

    public static readonly StressDesign PlentifulControls =
        Base with { RowCount = 3000, Intercept = -3.2, Effect = _ => 0 };

    public static readonly StressDesign ManyCovariates = Base with
    {
        CovariateCount = 100,
        Intercept = -1.2,
        Logit = x => 0.22 * x.Take(10).Sum(),
        Index = x => 0.25 * x.Take(20).Sum(),
    };

    public static readonly StressDesign RareTreatment = Base with { RowCount = 1500, Intercept = -3.7 };

    public static readonly StressDesign SmallSample = Base with { RowCount = 150, Intercept = -1 };

    public static readonly StressDesign UnequalClusters = Base with
    {
        RowCount = 960,
        Intercept = -1.5,
        ClusterCount = 12,
        ClusterSpread = new(0, 0, LogWeight: 0.8),
        Selection = (x, residual) => StressDesign.Expit(0.5 * (x[0] + residual)),
    };

    public static readonly StressDesign Hospitals = Base with
    {
        RowCount = 1500,
        Intercept = -1.7,
        ClusterCount = 30,
        ClusterSpread = new(Index: 0.4, Effect: 0.5, 0),
    };

    public static readonly StressDesign CategoriesOnly = Base with
    {
        CovariateCount = 4,
        Covariate = draws => draws.Bernoulli(0.5),
        Intercept = -0.5,
        Index = x => ((x[0] + x[1] + x[2]) / 2) + (3 * x[2] * x[3]),
    };

    public static readonly StressDesign PairedClusters =
        UnequalClusters with { RowCount = 1200, ClusterCount = 30, ClusterSpread = new(0.3, 0, 0.3) };

    public static readonly StressDesign FewPairedClusters =
        PairedClusters with { RowCount = 800, ClusterCount = 8 };

    // No covariate predicts survival, so the marginal hazard ratio is the conditional one, 0.5.
    public static readonly StressDesign YearlyTimes = Base with
    {
        RowCount = 2000,
        Index = _ => 0,
        Effect = _ => 2 * Math.Log(2),
        BaselineHazard = 0.4,
        Censoring = (draws, _, _) => 1 + draws.Below(10),
        RoundsTimesUp = true,
    };

    public static readonly StressDesign InformativeDropOut = Base with
    {
        RowCount = 2000,
        Intercept = -1,
        Index = x => (0.4 * (x[0] + x[1])) + (0.8 * x[2]),
        Effect = _ => 0,
        Censoring = (draws, x, arm) => Math.Min(5, draws.Exponential() / (0.15 * Math.Exp(0.8 * arm * x[2]))),
    };

    public static readonly StressDesign MissingSquare = Base with
    {
        Intercept = -1.5,
        Logit = x => (0.3 * x[0]) + (0.5 * x[1]) + (0.3 * ((x[0] * x[0]) - 1)),
        Index = x => ((x[0] + x[1] + x[2]) / 2) + (0.4 * ((x[0] * x[0]) - 1)),
    };

    public static readonly StressDesign VaryingEffect =
        Base with { Intercept = -2, Effect = x => 1 + (2 * (x[0] + x[1])) };

    public static readonly StressDesign SkewedCovariates = Base with
    {
        CovariateCount = 4,
        Covariate = draws => Math.Exp(draws.Normal()),
        Intercept = -2.4,
        Logit = x => 0.3 * (x[0] + x[1]),
        Index = x => 0.3 * (x[0] + x[1] + x[2] - 5),
    };

    public static readonly StressDesign SamplingOnOutcome = PairedClusters with
    {
        ClusterSpread = default,
        Selection = (_, residual) => StressDesign.Expit(0.6 * residual),
    };
}
