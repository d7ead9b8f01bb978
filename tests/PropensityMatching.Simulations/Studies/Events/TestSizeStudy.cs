namespace PropensityMatching.Simulations;

/// <summary>How often the tests of interaction and of equal curves reject a true null.</summary>
internal sealed class TestSizeStudy : CoverageStudy
{
    private const int Samples = 600;

    private static readonly FollowUp AnyEvent = FollowUp.Of("time", "status").WithEvent(1, 2);
    private static readonly FollowUp Competing = FollowUp.Of("time", "status").WithCompetingEvents(2);

    public override string Name => "test-sizes";

    protected override string Title => "Tests of interaction and of equal curves";

    protected override string Description => """
        The logit of the score is x/2 for a normal x. The outcome is x, plus 0.5 if treated, plus normal noise, in
        levels of equal size. Imputation draws a fifth of the outcomes five times. There are 40 clusters, each with
        every level. The two causes have the hazards 0.3 exp(x) and 0.2 in both arms, under uniform censoring to 4.
        """;

    public override IEnumerable<Scenario> Scenarios() =>
    [
        new("20 levels of 100 rows", draws => Draw(draws, rows: 2000, levels: 20), Interactions()),
        new("4 levels of 200 rows", draws => Draw(draws, rows: 800, levels: 4), Interactions()),
        new(
            "curves of 600 rows",
            draws => Draw(draws, rows: 600, levels: 1),
            [
                Curves("weighting", Weighted, AnyEvent),
                Curves("weighting; competing events", Weighted, Competing),
                Curves("one match; competing events", study => study.WithPropensity("x"), Competing),
                Curves("augmented; competing events", Augmented, Competing),
            ]),
    ];

    private static Method[] Interactions() =>
    [
        Test("no design", (study, data) => Mean(study).FitSubgroups(data, "level").InteractionPValue),
        Test("equal weights", (study, data) =>
            Mean(study.WithSurvey(SurveyDesign.EqualWeights())).FitSubgroups(data, "level").InteractionPValue),
        Test("clusters", (study, data) => Mean(study.WithSurvey(SurveyDesign.EqualWeights().WithClusters("cluster")))
            .FitSubgroups(data, "level").InteractionPValue),
        Test("imputed", (study, data) =>
        {
            IReadOnlyList<StudyData> completed = Imputation.ChainedEquations(5).WithGroups("level")
                .Impute(data, Scenario.Treatment, "gappy", "x");
            return Weighted(study).MeanDifference("gappy").FitSubgroups(completed, "level").InteractionPValue;
        }),
        Test("whole sample's score", (study, data) => Weighted(study).WithPropensity("x + factor(level)")
            .MeanDifference("y").FitSubgroupsOnWholeScore(data, "level").InteractionPValue),
    ];

    private static Method Test(string name, Func<Study, StudyData, double> pValue) =>
        new(name, Samples, Method.TrueNull, (study, data) => Finding.OfTest(pValue(study, data)));

    private static Method Curves(string name, Func<Study, Study> adjusted, FollowUp followUp) =>
        Test(name, (study, data) => adjusted(study).Risk(followUp, 1).Fit(data).Curves.EqualityPValue);

    private static Study Weighted(Study study) => study.WithPropensity("x").WithAdjustment(Adjustment.Weighting());

    private static Study Augmented(Study study) => Weighted(study)
        .WithPrognostic(PrognosticModel.Cox(Competing, "x"))
        .WithAdjustment(Adjustment.AugmentedWeighting());

    private static MeanDifferenceEstimator Mean(Study study) => Weighted(study).MeanDifference("y");

    private static StudyData Draw(Draws draws, int rows, int levels)
    {
        double[] Row(int row)
        {
            double x = draws.Normal();
            double treated = draws.Bernoulli(Population.Expit(x / 2));
            double y = x + (treated / 2) + draws.Normal();
            double[] times =
                [4 * draws.Uniform(), draws.Exponential() / (0.3 * Math.Exp(x)), draws.Exponential() / 0.2];
            return
            [
                x, treated, y, draws.Uniform() < 0.2 ? double.NaN : y, row % levels, row / levels % 40, times.Min(),
                Array.IndexOf(times, times.Min()),
            ];
        }

        string[] columns = ["x", Scenario.Treatment, "y", "gappy", "level", "cluster", "time", "status"];
        return Rows.ToData(columns, Enumerable.Range(0, rows).Select(Row));
    }
}
