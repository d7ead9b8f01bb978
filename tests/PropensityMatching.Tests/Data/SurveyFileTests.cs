namespace PropensityMatching.Tests;

public sealed class SurveyFileTests
{
    private static readonly StudyData Data = SimulatedCohort.Draw(200, seed: 1);
    private static readonly Study Plain = Study.Of("treated").WithPropensity("x1 + x2");
    private static readonly Study Weighting = Plain.WithAdjustment(Adjustment.Weighting());

    [Theory]
    [InlineData(1e-14)]
    [InlineData(-1e-14)]
    [InlineData(5.397605e-79)]
    public void A_weight_that_is_zero_but_for_rounding_is_zero(double nearZero)
    {
        MeanDifferenceResult Fit(double weight) => Weighting
            .WithSurvey(SurveyDesign.Of("w").WithClusters("cluster"))
            .MeanDifference("y")
            .Fit(Data.WithColumn("w", row => row.Number("cluster") <= 3 ? weight : row.Number("weight")));

        Fit(nearZero).Difference.Should().Be(Fit(0).Difference);
        Fit(nearZero).DegreesOfFreedom.Should().Be(Fit(0).DegreesOfFreedom);
    }

    // A row and its twin count only by the sum of their weights, so 2.5w and −0.5w must give what w and w do.
    [Fact]
    public void A_negative_replicate_weight_counts_as_it_is_or_is_refused()
    {
        StudyData positive = Twins(shift: 0);
        StudyData negative = Twins(shift: 1.5);
        IEnumerable<Case> cases = Case.Adjustments.SelectMany(Case.All).Where(one =>
            one is { Sampling: Sampling.OtherWeights, Rule: not null }
            && one.Estimand == one.Adjustment.Traits.Estimands[0]);
        foreach (Case one in cases)
        {
            double Error(StudyData data) => one.Fit(data).Effects[0].StandardError;

            if (one.Adjustment.Traits is { IsSmooth: false, ReusesDonors: false }
                && one.Variance is FixedReplicateVariance { IsShortcut: false })
            {
                CsvText.Refusal(() => Error(negative)).Message.Should().Match("*'boot0' is negative*Asymptotic*");
            }
            else
            {
                Error(negative).Should().BeApproximately(Error(positive), 1e-6, one.ToString());
            }
        }
    }

    [Theory]
    [InlineData(Estimand.Att, 0, 0, true)]
    [InlineData(Estimand.Atc, 1, 1, true)]
    [InlineData(Estimand.Ato, 0, 0, true)]
    [InlineData(Estimand.Ato, 1, 1, true)]
    [InlineData(Estimand.Att, 1, 1, false)]
    [InlineData(Estimand.Att, 1, 0, false)]
    [InlineData(Estimand.Ate, 0, 0, false)]
    public void A_given_score_may_be_0_or_1_only_outside_the_target(
        Estimand estimand, int arm, int score, bool isAllowed)
    {
        int certain = Data.Numbers("treated").ToList().IndexOf(arm);
        double Estimate(double given) => Weighting.WithPropensity(PropensityModel.Known("e")).WithEstimand(estimand)
            .MeanDifference("y")
            .Fit(Data.WithColumn("e", row => row.Index == certain ? given : 0.4 + (0.3 * Math.Tanh(row.Number("x1")))))
            .Difference.Estimate;

        if (isAllowed)
        {
            Estimate(score).ShouldBeNear(Estimate(Math.Abs(score - 1e-12)), 1e-9);
        }
        else
        {
            CsvText.Refusal(() => Estimate(score)).Rows.Should().Equal(certain);
        }
    }

    [Fact]
    public void Trimming_takes_scores_of_0_and_1()
    {
        double Estimate(double margin) => Plain.WithPropensity(PropensityModel.Known("e"))
            .WithAdjustment(Adjustment.Weighting().WithTrimming(0.05))
            .MeanDifference("y")
            .Fit(Data.WithColumn("e", row => row.Index < 20 ? Math.Abs(row.Number("treated") - margin) : 0.4))
            .Difference.Estimate;

        Estimate(0).ShouldBeNear(Estimate(0.01));
    }

    private static StudyData Twins(double shift)
    {
        StudyData single = Data.WithReplicateWeights();
        StudyData twins = single.Take([.. Enumerable.Range(0, 2 * single.RowCount).Select(row => row / 2)]);
        double Moved(int row) => row / 2 % 10 != 0 ? 0 : row % 2 == 0 ? shift : -shift;
        return SimulatedCohort.BootstrapColumns.Aggregate(
            twins, (data, name) => data.WithColumn(name, row => row.Number(name) * (1 + Moved(row.Index))));
    }
}
