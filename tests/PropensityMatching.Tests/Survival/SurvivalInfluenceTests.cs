namespace PropensityMatching.Tests;

/// <summary>Each survival measure's influence, against the derivative of its value by brute force.</summary>
public class SurvivalInfluenceTests
{
    private const double Step = 1e-5;

    private static readonly StudyData Data = SimulatedCohort.Draw(400, seed: 2).WithCausesAndEntry();
    private static readonly Study Weighted =
        Study.Of("treated").WithPropensity("x1 + x2").WithAdjustment(Adjustment.Weighting());
    private static readonly FollowUp Competing = FollowUp.Of("time", "cause").WithCompetingEvents(2).WithEntry("entry");

    private static readonly Dictionary<string, Func<SurvivalAnalysis, EffectMeasure>> Measures = new()
    {
        ["risk"] = survival => RiskOf(survival, survival.Curves),
        ["time lost"] = survival => new RestrictedMeanMeasure(survival.Analysis.Fit, survival.Curves, 2),
        ["rate"] = survival => new CurveMeasure(survival.Analysis.Fit, survival.Curves, RateEstimator.ReadingsPer(1)),
        ["cause-specific"] = survival => HazardOf(survival, survival.Curves, HazardKind.CauseSpecific),
        ["Fine-Gray"] = survival => HazardOf(survival, survival.Curves, HazardKind.FineGrayByArm),
        ["pooled Fine-Gray"] = survival => HazardOf(survival, survival.Curves, HazardKind.PooledFineGray),
    };

    public static TheoryData<string> Names => [.. Measures.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void With_entry_and_competing_events(string measure) => Check(Weighted, Competing, Measures[measure]);

    [Theory]
    [MemberData(nameof(Names))]
    public void With_censoring_weights_too(string measure) =>
        Check(Weighted, Competing.WithCensoring("x3 + x4"), Measures[measure]);

    [Fact]
    public void With_censoring_weights_on_a_grid_of_times() => Check(
        Weighted, FollowUp.Of("time", "status").WithCensoring("x3"), Measures["risk"], SimulatedCohort.Draw(1500, 2));

    // Without a competing event Fine and Gray's ratio is the plain one, but its model keeps a cell for every time.
    [Fact]
    public void A_hazard_ratio_with_censoring_weights_needs_cells_only_where_weights_change()
    {
        StudyData data = SimulatedCohort.Draw(1500, seed: 2);
        data = data.Change("status", (status, row) => row == 0 ? 2 : status).Where(row => row.Index > 0);
        HazardRatioEstimator plain =
            Weighted.HazardRatio(FollowUp.Of("time", "status").WithCompetingEvents(2).WithCensoring("x3"));
        Effect sparse = plain.Fit(data).LogHazardRatio;
        Effect full = plain.WithFineGray().Fit(data).LogHazardRatio;

        new[] { sparse.Estimate, sparse.StandardError }.ShouldBeNear([full.Estimate, full.StandardError], 1e-8);
    }

    [Fact]
    public void Of_a_regression() => Check(Weighted, Competing, survival => new RegressionMeasure(
        survival.Analysis.Fit,
        [.. Data.Numbers("y")],
        survival.Analysis.OnTreatmentAnd(Formula.Parse("x3")),
        new CensoringWeights(survival.Curves, 2)));

    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    public void Of_augmented_risk_sets(Estimand estimand)
    {
        Study augmented = Weighted.WithAdjustment(Adjustment.AugmentedWeighting()).WithEstimand(estimand)
            .WithPrognostic(PrognosticModel.Cox("time", "cause", "x1 + x3 + x4"));

        Check(augmented, Competing, survival =>
            HazardOf(survival, AugmentedCurves.Of(survival), HazardKind.CauseSpecific));
        Check(augmented, Competing, survival => RiskOf(survival, AugmentedCurves.Of(survival)));
        Check(
            augmented, Competing.WithCensoring("x3 + x4"), survival => RiskOf(survival, AugmentedCurves.Of(survival)));
    }

    // Here the score, the normalization and the working model move too.
    [Theory]
    [InlineData(Estimand.Ate)]
    [InlineData(Estimand.Att)]
    [InlineData(Estimand.Ato)]
    public void The_linearized_error_after_augmented_weighting_is_the_derivative_of_the_whole_analysis(
        Estimand estimand)
    {
        const int Clusters = 24;
        FollowUp followUp = FollowUp.Of("time", "status").WithEntry("entry");
        Study study = Weighted.WithAdjustment(Adjustment.AugmentedWeighting()).WithEstimand(estimand)
            .WithPrognostic(PrognosticModel.Cox(followUp, "x1 + x3 + x4"))
            .WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster"));
        VarianceMethod linearization = VarianceMethod.Linearization();
        Func<StudyData, Effect>[] fits =
        [
            data => study.HazardRatio(followUp).WithVariance(linearization).Fit(data).LogHazardRatio,
            data => study.Risk(followUp, 2).WithVariance(linearization).Fit(data).Differences[0],
            data => study.RestrictedMean(followUp.WithCensoring("x3"), 2).WithVariance(linearization).Fit(data).Treated,
        ];
        foreach (Func<StudyData, Effect> fit in fits)
        {
            double Moved(int cluster, double factor) =>
                fit(Data.Change("weight", (weight, row) => weight * (row % Clusters == cluster ? factor : 1))).Estimate;
            double squares = Enumerable.Range(0, Clusters)
                .Sum(cluster => Math.Pow((Moved(cluster, 1.001) - Moved(cluster, 0.999)) / 0.002, 2));

            fit(Data).StandardError.ShouldBeNear(Math.Sqrt(squares * Clusters / (Clusters - 1)), 1e-5);
        }
    }

    private static CurveMeasure RiskOf(SurvivalAnalysis survival, ArmCurves curves) =>
        new(survival.Analysis.Fit, curves, [CurveReading.Risk(Cohort.Treated, survival.FollowUp.CountThrough(2))]);

    private static MarginalHazardMeasure HazardOf(SurvivalAnalysis survival, ArmCurves curves, HazardKind kind) =>
        MarginalHazardMeasure.Of(survival.Analysis.Fit, curves, kind, CoxTies.Breslow);

    // Moves the rows' weights in a random direction, with the adjustment's factors held fixed.
    private static void Check(
        Study study, FollowUp followUp, Func<SurvivalAnalysis, EffectMeasure> create, StudyData? data = null)
    {
        var settings = new EstimatorSettings(
            study.Settings, Combination.Of(study.Settings, RiskEstimator.Traits), followUp.Responses);
        EffectMeasure measure =
            create(new SurvivalAnalysis(new Analysis(study.Adjust(data ?? Data), settings, null), followUp));
        measure.Evaluate();
        var random = new RandomStream(seed: 1, stream: 0);
        double[] direction = [.. measure.Sample.Weights.Select(_ => random.NextNormal())];

        double Moved(double step)
        {
            EffectMeasure moved = measure.For(measure.Fit.NewReplica(Refit.Nothing));
            moved.Fit.Update([.. direction.Select(change => 1 + (step * change))], [.. direction.Select(_ => 1)]);
            moved.Evaluate();
            return moved.Values[0];
        }

        Vectors.Dot(Sandwich.FixedTerms(measure, 0), direction)
            .ShouldBeNear((Moved(Step) - Moved(-Step)) / (2 * Step), 1e-5);
    }
}
