namespace PropensityMatching.Simulations;

/// <summary>The analyses that the studies on <see cref="GappyDesign"/> share. All take the default variance.</summary>
internal static class WholeStudyFits
{
    public const int Samples = 2000;

    public const string Design = """
        Unless stated there are 1,000 rows, five N(0,1) covariates that are all in every model, and
        logit e = −0.5 + (x1 + x2)/2. With L = (x1 + x2 + x3)/2, the outcome is y = L + W(1 + m·x1) + N(0,1). A binary
        outcome has the log odds of y's mean less 1, and the hazard is 0.2·exp(L) in both arms. True values are exact,
        or by quadrature. The effect is the ATE of a mean, with its default variance.
        """;

    public static OutcomeRegressionAdjustment Interacting =>
        Adjustment.OutcomeRegression($"treated * ({GappyDesign.Covariates})");

    public static Method Mean(string name, double truth, Func<Study, Study> state, string outcome = "y") =>
        new(name, Samples, truth, (study, data) =>
        {
            MeanDifferenceResult result = state(study).MeanDifference(outcome).Fit(data);
            return Finding.Of(result.Difference, result.Warnings);
        });

    public static Study Scored(Study study, Adjustment adjustment) =>
        study.WithPropensity(GappyDesign.Covariates).WithAdjustment(adjustment);

    public static Study Matched(Study study, int matches = 1) => Scored(study, Adjustment.NearestNeighbor(matches));

    public static Study Weighted(Study study) => Scored(study, Adjustment.Weighting());

    public static Study Augmented(Study study, Adjustment adjustment) =>
        Scored(study, adjustment).WithPrognostic(PrognosticModel.Linear("y", GappyDesign.Covariates));

    public static Study ForTreated(Study study) => study.WithEstimand(Estimand.Att);
}
