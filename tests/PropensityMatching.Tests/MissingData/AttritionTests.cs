namespace PropensityMatching.Tests;

public class AttritionTests
{
    private const string Covariates = "x1 + x2 + x3";

    private static readonly StudyData Lost = Lose(SimulatedCohort.Draw(500, seed: 1));

    private static readonly Study Plain = Study.Of("treated")
        .WithPropensity(Covariates)
        .WithPrognostic(PrognosticModel.Linear("y", Covariates))
        .WithAttrition("treated + x3 + x4");

    public static TheoryData<int> Adjustments => [.. Enumerable.Range(0, Case.Adjustments.Length)];

    // R 4.2.2: e from glm(treat ~ covariates), p from glm(r ~ treat + age + re75), and
    // lm(re78 ~ treat, weights = ifelse(treat, 1 / e, 1 / (1 - e)) * r / p).
    [Fact]
    public void Weighting_agrees_with_R()
    {
        IReadOnlyList<double> ages = PublicData.Lalonde.Numbers("age");
        StudyData data = PublicData.Lalonde
            .Change("re78", (y, row) => row % 5 == 0 || (ages[row] > 30 && row % 2 == 0) ? double.NaN : y);

        MeanDifferenceResult result = PublicData.Training.WithAdjustment(Adjustment.Weighting())
            .WithAttrition("treat + age + re75").MeanDifference("re78").Fit(data);

        result.Difference.Estimate.ShouldBeNear(208.0579575);
        result.Sample.Rows.Where(row => row.Status == RowStatus.MissingOutcome)
            .Should().HaveCount(195).And.OnlyContain(row => row.Weight == 0 && row.Score > 0);
        result.Methods.Adjustment.Should().Contain("attrition");
    }

    // The placeholder is the arm's first outcome, so reversing the rows changes it.
    [Theory]
    [MemberData(nameof(Adjustments))]
    public void No_adjustment_reads_a_lost_outcome(int index)
    {
        Study study = Plain.WithAdjustment(Case.Adjustments[index]);
        StudyData reversed = Lost.Take([.. Enumerable.Range(0, Lost.RowCount).Reverse()]);
        MeanDifferenceEstimator mean = study.MeanDifference("y").WithVariance(VarianceMethod.None());

        mean.Fit(reversed).Difference.Estimate.ShouldBeNear(mean.Fit(Lost).Difference.Estimate);
        study.MeanDifference("y").Fit(Lost).Difference.StandardError.Should().BeInRange(0.05, 0.6);
        if (QuantileDifferenceEstimator.Traits.Serves(Case.Adjustments[index].Traits))
        {
            QuantileDifferenceEstimator median = study.QuantileDifference("y", 0.5).WithVariance(VarianceMethod.None());
            median.Fit(reversed).Effects[0].Estimate.ShouldBeNear(median.Fit(Lost).Effects[0].Estimate, 1e-4);
        }
    }

    [Fact]
    public void A_bootstrap_survives_replicates_that_lose_no_outcome()
    {
        StudyData data = SimulatedCohort.Draw(200, seed: 2).Change("y", (y, row) => row == 7 ? double.NaN : y);

        Plain.WithAttrition("1").WithAdjustment(Adjustment.Weighting()).MeanDifference("y")
            .WithVariance(VarianceMethod.Bootstrap(50)).Fit(data).FailedReplicates.Should().Be(0);
    }

    [Fact]
    public void Rows_for_which_no_one_stands_are_reported()
    {
        StudyData data = Lost
            .WithColumn("site", Enumerable.Range(0, Lost.RowCount).Select(row => row < 10 ? "closed" : "open"))
            .Change("y", (y, row) => row < 10 ? double.NaN : y);

        Plain.WithAttrition("site").MeanDifference("y").Fit(data).Warnings
            .Should().Contain(warning => warning.Message.Contains("10 rows no chance of an outcome"));
    }

    [Fact]
    public void What_attrition_cannot_serve_is_refused_by_name()
    {
        Plain.Invoking(study => study.HazardRatio("time", "status"))
            .Should().Throw<InvalidOperationException>().WithMessage("WithAttrition*WithCensoring*");
        Plain.Invoking(study => study.Adjust(Lost))
            .Should().Throw<InvalidOperationException>().WithMessage("WithAttrition*");
        Plain.WithAttrition("y").MeanDifference("y").Invoking(estimator => estimator.Fit(Lost))
            .Should().Throw<StudyDataException>().WithMessage("*'y' is the treatment or an outcome*");
    }

    private static StudyData Lose(StudyData data)
    {
        var random = new RandomStream(seed: 1, stream: 0);
        IReadOnlyList<double> x3 = data.Numbers("x3");
        return data.Change(
            "y", (y, row) => random.NextUniform() < 1 / (1 + Math.Exp(1.5 - (0.7 * x3[row]))) ? double.NaN : y);
    }
}
