using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class CrudeFitTests
{
    private static readonly Study Bare = Study.Of("hormon").WithAdjustment(Adjustment.None());

    [Fact]
    public void Rows_dropped_for_a_covariate_stay_out_and_unmatched_rows_come_back()
    {
        StudyData data = Rotterdam.Change("age", (age, row) => row % 7 == 0 ? double.NaN : age);
        EffectResult crude = Hormone.WithMissingValues(MissingValues.DropRows).WithAdjustment(Adjustment.GreedyPairs())
            .HazardRatio("dtime", "death").WithCovariates("age").WithTies(CoxTies.Efron).WithConfidenceLevel(0.9)
            .Fit(data).FitCrude();

        crude.Effects.Should().Equal(Bare.HazardRatio("dtime", "death").WithTies(CoxTies.Efron).WithConfidenceLevel(0.9)
            .Fit(data.Where(row => !row.IsMissing("age"))).Effects);
        crude.FitCrude().Should().BeSameAs(crude);
    }

    // R's survey 4.1-1: svyglm(HI_CHOL ~ woman), as in from-r.R.
    [Fact]
    public void The_survey_design_stays_and_lost_outcomes_are_left_out() =>
        Sex.WithMissingValues(MissingValues.Refuse).WithAdjustment(Adjustment.Weighting())
            .WithAttrition("RIAGENDR + agecat")
            .MeanDifference("HI_CHOL").Fit(Nhanes).FitCrude().Effects[0].Estimate.ShouldBeNear(0.022348694228);

    [Fact]
    public void Frequencies_count_and_a_statistic_keeps_its_rows()
    {
        StudyData data =
            Lalonde.WithColumn("n", row => row.Index % 3).Change("age", (age, row) => row < 9 ? double.NaN : age);
        IReadOnlyList<double> earnings = data.Numbers("re78");
        double Total(ReadOnlySpan<double> weights) => weights.ToArray().Zip(earnings, (weight, y) => weight * y).Sum();

        Training.WithMissingValues(MissingValues.DropRows).WithFrequencyWeights("n")
            .WithAdjustment(Adjustment.Weighting())
            .Statistic(Total).WithVariance(VarianceMethod.None()).Fit(data).FitCrude().Effects[0].Estimate
            .ShouldBeNear(Enumerable.Range(9, 605).Sum(row => row % 3 * earnings[row]));
    }

    [Fact]
    public void Covariates_in_a_Cox_model_are_an_adjustment() =>
        Bare.HazardRatio("dtime", "death").WithCovariates("nodes").Fit(Rotterdam).FitCrude().Effects
            .Should().Equal(Bare.HazardRatio("dtime", "death").Fit(Rotterdam).Effects);
}
