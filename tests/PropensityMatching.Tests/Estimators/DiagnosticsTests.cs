using MathNet.Numerics.Statistics;
using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class DiagnosticsTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(2000, seed: 1);
    private static readonly Study Base = Study.Of("treated").WithPropensity("x1 + x2");

    [Fact]
    public void Balance_equals_a_direct_calculation_on_the_matched_rows()
    {
        AdjustedSample sample = Training.WithAdjustment(Adjustment.OptimalPairs()).Adjust(Lalonde);
        double[] Ages(Func<SampleRow, bool> keep) =>
            [.. sample.Rows.Where(keep).Select(row => Lalonde.Numbers("age")[row.Index])];
        double[] treated = Ages(row => row.IsTreated == true),
            all = Ages(row => row.IsTreated == false),
            matched = Ages(row => row is { IsTreated: false, Weight: 1 });
        double[] Direct(double[] controls) =>
            [
                controls.Mean(),
                (treated.Mean() - controls.Mean()) / treated.StandardDeviation(),
                treated.Variance() / controls.Variance(),
                all.Max(age => Math.Abs(treated.EmpiricalCDF(age) - controls.EmpiricalCDF(age))),
            ];
        static double[] Reported(BalanceMeasures measures) =>
            [measures.ControlMean, measures.StandardizedDifference, measures.VarianceRatio, measures.KolmogorovSmirnov];

        Reported(sample.Balance.Covariates[0].Before).ShouldBeNear(Direct(all));
        Reported(sample.Balance.Covariates[0].After).ShouldBeNear(Direct(matched));
        sample
            .BalanceWith(BalanceDenominator.WholeSample)
            .Covariates[0]
            .Before.StandardizedDifference.ShouldBeNear(
                (treated.Mean() - all.Mean()) / Lalonde.Numbers("age").StandardDeviation());
        sample.Balance.ToString().Should().Contain("over the treated SD");
    }

    [Fact]
    public void Poor_balance_is_reported_for_a_square_that_the_model_lacks()
    {
        AdjustedSample sample = Hormone.Adjust(Rotterdam);
        sample.Warnings.ShouldWarn(WarningCode.PoorBalance, "*more than chance explains*'I(nodes^2)'*");
        sample.Warnings.ShouldWarn(WarningCode.ConcentratedWeights, "*of the treated arm's weight rests on*");
        sample.Treated.EffectiveSize.ShouldBeNear(
            Math.Pow(2982, 2) / sample.Rows.Where(row => row.IsTreated == true).Sum(row => row.Weight * row.Weight));
    }

    [Fact]
    public void A_sound_analysis_has_no_warnings() =>
        Base.WithAdjustment(Adjustment.NearestNeighbor(5)).MeanDifference("y").Fit(Data).Warnings.Should().BeEmpty();

    [Fact]
    public void Poor_overlap_is_reported() =>
        Base.Adjust(Data.Where(row => row.Number("treated") == 0 || row.Number("x1") > 0.5))
            .Warnings.ShouldWarn(
                WarningCode.PoorOverlap,
                "*of the control rows have propensity scores outside the treated range*");

    [Fact]
    public void Crossing_hazards_point_to_the_restricted_mean() =>
        Base.HazardRatio("time", "status")
            .Fit(Data.Change("time", (time, row) => Data.Numbers("treated")[row] == 1 ? time * time : time))
            .Warnings.ShouldWarn(
                WarningCode.NonProportionalHazards,
                "The hazard ratio falls over time*RestrictedMean*");

    [Fact]
    public void A_match_that_uses_nearly_every_control_is_reported_with_its_bias()
    {
        MeanDifferenceResult result = Base.WithAdjustment(Adjustment.GreedyPairs())
            .MeanDifference("y")
            .Fit(SimulatedCohort.Draw(2000, seed: 1, intercept: 0.3));

        result.Warnings.ShouldWarn(WarningCode.FewSpareDonors, "*caliper*");
        result.Warnings.ShouldWarn(WarningCode.ResidualBias, "*shifts 'Difference' by about 0.*");
        result.Sample.Unmatched.Should().NotBeEmpty().And.OnlyContain(row => row.Status == RowStatus.DonorsExhausted);
    }

    [Fact]
    public void Few_strata_leave_a_bias_that_is_reported_and_many_do_not()
    {
        IReadOnlyList<StudyWarning> Warnings(int strata) =>
            Base.WithAdjustment(Adjustment.Stratification(strata))
                .MeanDifference("y")
                .WithVariance(VarianceMethod.Asymptotic())
                .Fit(Data)
                .Warnings;

        Warnings(2).ShouldWarn(WarningCode.ResidualBias, "*more strata*");
        Warnings(20).ShouldNotWarn(WarningCode.ResidualBias);
    }

    [Fact]
    public void A_score_stratum_without_an_arm_is_left_out_and_reported()
    {
        StudyData data = StudyData
            .Empty.WithColumn("e", [0.1, 0.2, 0.3, 0.4, 0.5, 0.6])
            .WithColumn("treated", [0, 0, 1, 0, 1, 0])
            .WithColumn("y", [9, 9, 3, 1, 8, 2]);

        MeanDifferenceResult result = Base.WithPropensity(PropensityModel.Known("e"))
            .WithAdjustment(Adjustment.Stratification(3))
            .MeanDifference("y")
            .WithVariance(VarianceMethod.None())
            .Fit(data);

        result.Difference.Estimate.ShouldBeNear(4);
        result.Warnings.ShouldWarn(WarningCode.StratumLacksArm, "*stratum 1 has no treated rows*");
    }

    [Fact]
    public void Matches_and_weights_are_read_and_written_by_original_row()
    {
        StudyData data = StudyData
            .Empty.WithColumn("e", [double.NaN, 0.5, 0.4, 0.6, 0.9, 0.1])
            .WithColumn("treated", [1, 1, 0, 0, 1, 0]);

        AdjustedSample sample = Base.WithPropensity(PropensityModel.Known("e"))
            .WithEstimand(Estimand.Att)
            .WithMissingValues(MissingValues.DropRows)
            .WithAdjustment(Adjustment.NearestNeighbor(1).WithCaliper(0.2, CaliperUnit.Score))
            .Adjust(data);

        sample.MatchesOf(1).Should().Equal(2, 3);
        sample.ToTable().Numbers(".weight").Should().Equal(0, 1, 0.5, 0.5, 0, 0);
        sample
            .ToTable()
            .Texts(".status")
            .Should()
            .Equal("MissingValue", "Used", "Used", "Used", "OutsideCaliper", "NotNeeded");
        sample.ToMatchTable().Numbers("match").Should().Equal(2, 3);
        sample.Warnings.ShouldWarn(
            WarningCode.EstimandChanged,
            "*1 of 2 treated rows with no match within the caliper*");
    }

    [Fact]
    public void Partners_keep_their_survey_weight_or_inherit_one()
    {
        StudyData data = StudyData
            .Empty.WithColumn("e", [0.5, 0.4, 0.6, 0.1])
            .WithColumn("treated", [1, 0, 0, 0])
            .WithColumn("w", [10, 2, 4, 1]);
        Study study = Base.WithPropensity(PropensityModel.Known("e")).WithSurvey(SurveyDesign.Of("w"));

        study.WithAdjustment(Adjustment.GreedyPairs().WithRatio(2)).Adjust(data).Weights.Should().Equal(10, 1, 2, 0);
        study
            .WithAdjustment(Adjustment.GreedyPairs().WithRatio(2).WithInheritedWeights())
            .Adjust(data)
            .Weights.Should()
            .Equal(10, 5, 5, 0);
    }

    [Fact]
    public void Curves_in_a_survey_have_the_design_s_variance()
    {
        // Before any censoring, survival is a plain mean.
        StudyData data = Data.Change("status", (_, _) => 1)
            .WithColumn("alive", Data.Numbers("time").Select(time => time > 1));
        Study study = Base.WithAdjustment(Adjustment.Weighting())
            .WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster"));

        SurvivalPoint point = study.RestrictedMean("time", "status", 1).Fit(data).Curves.Treated.At(1);
        Effect mean = study.MeanDifference("alive").Fit(data).Treated;

        point.Survival.ShouldBeNear(mean.Estimate);
        point.StandardError.ShouldBeNear(mean.StandardError, 0.01);
    }
}
