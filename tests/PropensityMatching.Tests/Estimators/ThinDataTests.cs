using MathNet.Numerics.Statistics;
using static PropensityMatching.Tests.Outcomes;

namespace PropensityMatching.Tests;

/// <summary>Data too thin for an interval is refused or flagged, never given a short one in silence.</summary>
public class ThinDataTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(480, seed: 1);
    private static readonly Study Crude = Study.Of("treated").WithAdjustment(Adjustment.None());
    private static readonly Study Matched = Study.Of("treated").WithPropensity("x1 + x2").WithMaxThreads(1);

    [Fact]
    public void An_arm_of_one_row_or_cluster_is_refused_and_one_of_a_few_is_flagged()
    {
        StudyData Treat(string column, int below) =>
            Data.Change("treated", (_, row) => (column == "row" ? row : row % 24) < below ? 1 : 0);
        MeanDifferenceEstimator rows = Crude.MeanDifference("y");
        MeanDifferenceEstimator clusters = Crude
            .WithSurvey(SurveyDesign.EqualWeights().WithClusters("cluster"))
            .MeanDifference("y");

        Refusal<EstimationException>(
            () => rows.Fit(Treat("row", 1)),
            "The treated arm has 1 row, so its variance cannot*");
        Refusal<EstimationException>(() => clusters.Fit(Treat("cluster", 1)), "The treated arm has 1 cluster,*");
        rows.Fit(Treat("row", 3)).Warnings.ShouldWarn(WarningCode.FewObservations, "The treated arm has 3 rows*");
        clusters
            .Fit(Treat("cluster", 2))
            .Warnings.ShouldWarn(WarningCode.FewObservations, "The treated arm has 2 clusters*");
        rows.WithVariance(VarianceMethod.None())
            .Fit(Treat("row", 1))
            .Treated.Estimate.Should()
            .Be(Data.Numbers("y")[0]);
    }

    [Fact]
    public void A_binary_outcome_warns_of_an_arm_with_few_events_or_none()
    {
        StudyData Events(int treated) =>
            Data.Change("treated", (_, row) => row < 100 ? 1 : 0)
                .Change("y", (_, row) => row < treated || row > 440 ? 1 : 0);

        Crude.MeanDifference("y").Fit(Events(0)).Warnings.ShouldWarn(WarningCode.FewObservations, "*has 0 events*");
        Crude.MeanDifference("y").Fit(Events(100)).Warnings.ShouldWarn(WarningCode.FewObservations, "*0 non-events*");
        Crude.MeanDifference("y").Fit(Events(4)).Warnings.ShouldWarn(WarningCode.FewObservations, "*4 events*");
        Crude
            .WithAdjustment(Adjustment.OutcomeRegression("1"))
            .MeanDifference("y")
            .WithVariance(VarianceMethod.None())
            .Fit(Events(0))
            .RiskRatio.Should()
            .BeNull();
    }

    [Fact]
    public void A_horizon_before_the_first_event_and_an_extreme_quantile_are_reported()
    {
        Refusal<EstimationException>(
            () => Crude.RestrictedMean("time", "status", 1e-9).Fit(Data),
            "*0 events before tau*");
        Crude
            .QuantileDifference("y", 0.5, 0.99)
            .Fit(Data)
            .Warnings.ShouldWarn(WarningCode.FewObservations, "*quantile at 0.99,*");
    }

    [Fact]
    public void A_regression_on_covariates_that_determine_the_treatment_is_refused()
    {
        StudyData bySite = Data.Change("treated", (_, row) => row % 8 == 3 ? 1 : 0);
        Study study = Crude.WithAdjustment(Adjustment.OutcomeRegression("x1 + factor(stratum)"));

        Refusal<EstimationException>(
            () => study.MeanDifference("y").Fit(bySite),
            "The treatment is determined by 'factor(stratum)3',*");
        Refusal<EstimationException>(
            () => study.HazardRatio("time", "status").Fit(bySite),
            "The treatment is determined by*");
    }

    [Fact]
    public void A_risk_that_a_regression_takes_below_zero_is_flagged() =>
        Crude
            .WithAdjustment(Adjustment.OutcomeRegression("x1"))
            .MeanDifference("y")
            .Fit(
                Data.Change("treated", (_, row) => Data.Numbers("x1")[row] > 1 ? 1 : 0)
                    .Change("y", (_, row) => Data.Numbers("x1")[row] is > 0 and < 1 or > 2 ? 1 : 0))
            .Warnings.ShouldWarn(WarningCode.ImpossibleValue, "*outside 0 to 1*");

    [Fact]
    public void A_column_of_the_balance_table_alone_never_drops_rows() =>
        Refusal<StudyDataException>(
            () =>
                Crude
                    .WithBalance("x1")
                    .WithMissingValues(MissingValues.DropRows)
                    .Adjust(Data.Change("x1", (x, row) => row == 0 ? double.NaN : x)),
            "Column 'x1' is missing in row 1*WithBalance*");

    [Theory]
    [InlineData(5)]
    [InlineData(31)]
    [InlineData(250)]
    public void Variances_after_exact_matching_leave_out_what_the_strata_remove(int sites)
    {
        StudyData[] samples =
        [
            .. Enumerable
                .Range(0, 600)
                .Select(seed =>
                    SimulatedCohort
                        .Draw(1000, seed)
                        .Change("cluster", (_, row) => row % sites)
                        .Change("y", (y, row) => y + (10 * Math.Sin(row % sites)))),
        ];
        NearestNeighborAdjustment exact = Adjustment.NearestNeighbor(1).WithExact("cluster");
        void Check(Adjustment adjustment, VarianceMethod variance)
        {
            MeanDifferenceEstimator estimator = Matched.WithAdjustment(adjustment).MeanDifference("y");
            double truth = samples
                .Select(data => estimator.WithVariance(VarianceMethod.None()).Fit(data).Difference.Estimate)
                .Variance();

            // The true variance has an error of 6%. Leaving the strata in would multiply it by more than ten.
            samples
                .Take(40)
                .Average(data => Math.Pow(estimator.WithVariance(variance).Fit(data).Difference.StandardError, 2))
                .ShouldBeNear(truth, 0.25);
        }

        Check(exact, VarianceMethod.Asymptotic());
        Check(exact.WithBiasCorrection(2), VarianceMethod.TwoStageReplication(100));
    }

    [Fact]
    public void Small_exact_strata_flag_the_bias_that_they_leave_and_the_variances_that_miss_them()
    {
        StudyData data = SimulatedCohort.Draw(1000, seed: 1).Change("cluster", (_, row) => row % 250);
        NearestNeighborAdjustment exact = Adjustment.NearestNeighbor(1).WithExact("cluster");
        IReadOnlyList<StudyWarning> Warnings(Adjustment adjustment, VarianceMethod variance) =>
            Matched.WithAdjustment(adjustment).MeanDifference("y").WithVariance(variance).Fit(data).Warnings;

        Warnings(exact, VarianceMethod.Asymptotic()).ShouldWarn(WarningCode.ResidualBias, "*caliper*");
        Warnings(exact, VarianceMethod.DoubleResampling(100))
            .ShouldWarn(WarningCode.DoubtfulVariance, "*small exact strata*");
        Warnings(exact.WithBiasCorrection(2), VarianceMethod.Asymptotic())
            .ShouldWarn(WarningCode.DoubtfulVariance, "*TwoStageReplication*");
    }
}
