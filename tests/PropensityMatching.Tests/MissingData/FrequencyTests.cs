namespace PropensityMatching.Tests;

public class FrequencyTests
{
    private static readonly StudyData Counted = SimulatedCohort.Draw(120, seed: 1).WithReplicateWeights()
        .WithColumn("n", Enumerable.Range(0, 120).Select(row => row % 5));

    private static readonly StudyData Repeated =
        Counted.Take([.. Enumerable.Range(0, 120).SelectMany(row => Enumerable.Repeat(row, row % 5))]);

    private static readonly Study Plain = Study.Of("treated")
        .WithPropensity("x1 + x2")
        .WithPrognostic(PrognosticModel.Linear("y", "x1 + x3"));

    public static TheoryData<int> Adjustments => [.. Enumerable.Range(0, Case.Adjustments.Length)];

    // R 4.2.2, survival 3.5-3: coxph(Surv(t, d) ~ a, ties = "breslow", robust = TRUE) on the repeated rows.
    [Fact]
    public void A_table_of_counts_gives_the_hazard_ratio_of_its_patients()
    {
        StudyData table = StudyData.Empty
            .WithColumn("a", new[] { 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1 })
            .WithColumn("t", new[] { 1, 1, 2, 2, 3, 3, 0, 0, 1, 1, 2, 2, 3, 3 })
            .WithColumn("d", new[] { 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1 })
            .WithColumn("n", new[] { 16, 11, 5, 9, 3, 10, 1, 1, 33, 14, 9, 5, 2, 1 });

        Effect effect = Study.Of("a").WithAdjustment(Adjustment.None()).WithFrequencyWeights("n")
            .HazardRatio("t", "d").WithVariance(VarianceMethod.Robust()).Fit(table).LogHazardRatio;

        effect.Estimate.ShouldBeNear(-0.6427148);
        effect.StandardError.ShouldBeNear(0.2259381);
    }

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Counts_equal_repeated_rows(int index)
    {
        Study cohort = Plain.WithAdjustment(Case.Adjustments[index]);
        Study survey = cohort.WithSurvey(SurveyDesign.Of("weight").WithClusters("cluster"));
        foreach (Study study in new[] { cohort, survey })
        {
            study.WithFrequencyWeights("n").MeanDifference("y").Fit(Counted).Effects
                .Should().Equal(study.MeanDifference("y").Fit(Repeated).Effects);
        }
    }

    [Theory]
    [InlineData(1.5, "*not whole in row 4*")]
    [InlineData(-1, "*not whole in row 4*")]
    [InlineData(double.NaN, "*not whole in row 4*")]
    [InlineData(1e12, "*must add up to*")]
    public void A_count_that_is_none_is_refused(double count, string message) =>
        Plain.WithFrequencyWeights("n")
            .Invoking(study => study.Adjust(Counted.Change("n", (n, row) => row == 3 ? count : n)))
            .Should().Throw<StudyDataException>().WithMessage(message);
}
