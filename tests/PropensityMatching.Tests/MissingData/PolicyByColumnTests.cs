namespace PropensityMatching.Tests;

public class PolicyByColumnTests
{
    private static readonly StudyData Gappy = PublicData.Lalonde
        .Change("re78", (y, row) => row % 10 == 0 ? double.NaN : y)
        .WithColumn("race", PublicData.Lalonde.Texts("race").Select((race, row) => row % 4 == 0 ? null : race));

    private static readonly Study Weighted = PublicData.Training.WithAdjustment(Adjustment.Weighting());

    private static double Effect(Study study, StudyData data) =>
        study.MeanDifference("re78").Fit(data).Difference.Estimate;

    [Fact]
    public void A_category_for_one_column_combines_with_dropped_rows_for_another()
    {
        StudyData byHand = Gappy
            .WithColumn("race", Gappy.Texts("race").Select(race => race ?? "unknown"))
            .Where(row => !row.IsMissing("re78"));
        Study[] ways =
        [
            Weighted.WithMissingValues(MissingValues.OwnCategory, "race").WithMissingValues(MissingValues.DropRows),
            Weighted.WithMissingValues(MissingValues.OwnCategory).WithMissingValues(MissingValues.DropRows, "RE78"),
            Weighted.WithMissingValues(MissingValues.DropRows, "re78", "race")
                .WithMissingValues(MissingValues.OwnCategory, "race"),
        ];

        Array.ForEach(ways, study => Effect(study, Gappy).ShouldBeNear(Effect(Weighted, byHand)));
    }

    [Fact]
    public void Only_gaps_in_rows_that_stay_are_refused()
    {
        Study study = Weighted.WithMissingValues(MissingValues.DropRows, "re78");

        Action fit = () => Effect(study, Gappy);

        fit.Should().Throw<StudyDataException>().WithMessage("Column 'race' is missing in rows 5, 9, 13 *");
    }

    [Fact]
    public void A_policy_for_an_absent_column_or_a_category_for_numbers_is_refused()
    {
        Action absent = () => Effect(Weighted.WithMissingValues(MissingValues.DropRows, "r78"), PublicData.Lalonde);
        Action numbers = () => Effect(Weighted.WithMissingValues(MissingValues.OwnCategory, "race", "re78"), Gappy);

        absent.Should().Throw<StudyDataException>().WithMessage("There is no column 'r78'*");
        numbers.Should().Throw<StudyDataException>().WithMessage("*'re78' is missing*Only a categorical*");
    }
}
