using static PropensityMatching.Tests.PublicData;

namespace PropensityMatching.Tests;

public class FlowTests
{
    private static readonly StudyData Patients = StudyData.Empty
        .WithColumn("arm", ["drug", "drug", "drug", "drug", "none", "none", "none", "none", "other", null, "drug"])
        .WithColumn("age", [15, 30, 40, 50, 30, 40, 16, 60, 40, 40, 70])
        .WithColumn("e", [0.5, 0.3, 0.9, double.NaN, 0.31, 0.1, 0.5, 0.6, 0.5, 0.5, 0.61]);

    private static readonly Study Pairs = Study.Of("arm").WithTreatedValue("drug")
        .WithPropensity(PropensityModel.Known("e"))
        .WithAdjustment(Adjustment.GreedyPairs().WithCaliper(0.05, CaliperUnit.Score))
        .WithMissingValues(MissingValues.DropRows);

    [Fact]
    public void Every_row_is_followed_by_arm()
    {
        StudyData data = Patients
            .Where("Adults", row => row.Number("age") >= 18)
            .WithColumn("older", row => row.Number("age") > 50)
            .Where(row => row.Text("arm") != "other");

        Lines(Pairs.Adjust(data).Flow()).Should().Equal(
            "In the data 11 5 4",
            "- Did not meet the criterion “Adults” 2 1 1",
            "- Excluded by a filter 1 0 0",
            "- Dropped: a missing value 2 1 0",
            "Entered the adjustment 6 3 3",
            "- Not needed as a match 1 0 1",
            "- Unmatched: none within the caliper 1 1 0",
            "Analysed 4 2 2");
    }

    [Fact]
    public void A_row_that_lacks_a_value_is_not_said_to_fail_the_criterion()
    {
        Study crude = Study.Of("arm").WithTreatedValue("drug").WithAdjustment(Adjustment.None());
        StudyData twoArms = Patients.Where("Two arms", row => row.Text("arm") is "drug" or "none");

        Lines(crude.Adjust(twoArms.Where("Below 0.8", row => row.Number("e") < 0.8)).Flow()).Should().Equal(
            "In the data 11 5 4",
            "- Did not meet the criterion “Two arms” 1 0 0",
            "- Lacked a value for the criterion “Two arms” 1 0 0",
            "- Did not meet the criterion “Below 0.8” 1 1 0",
            "- Lacked a value for the criterion “Below 0.8” 1 1 0",
            "Analysed 7 3 4");
        Lines(crude.Adjust(twoArms.Where("Scored", row => !row.IsMissing("e"))).Flow())
            .Should().EndWith(["- Did not meet the criterion “Scored” 1 1 0", "Analysed 8 4 4"]);
    }

    [Fact]
    public void Arms_are_unknown_before_the_treatment_column_was_made()
    {
        StudyData data = Patients
            .Where("Two arms", row => row.Text("arm") is "drug" or "none")
            .WithColumn("a", row => row.Text("arm") == "drug");

        Lines(Study.Of("a").WithAdjustment(Adjustment.None()).Adjust(data).Flow()).Should().Equal(
            "In the data 11",
            "- Did not meet the criterion “Two arms” 1",
            "- Lacked a value for the criterion “Two arms” 1",
            "Analysed 9 5 4");
    }

    [Fact]
    public void A_row_that_counts_only_as_a_match_is_analysed()
    {
        AdjustedSample sample =
            Training.WithAdjustment(Adjustment.NearestNeighbor(3).WithCaliper(0.02)).Adjust(Lalonde);
        RowFlow flow = sample.Flow();

        flow.Steps[^1].Treated.Should().Be(sample.Treated.UsedRowCount);
        flow.Steps[^1].Count.Should().Be(614 - flow.Steps.Where(step => step.IsRemoval).Sum(step => step.Count));
        flow.DonorOnlyCount.Should().Be(sample.Unmatched.Count(row => row.Weight > 0));
    }

    [Fact]
    public void Rows_are_filtered_as_they_were_read_and_analysed_as_they_are_repeated()
    {
        StudyData data = Patients.WithColumn("n", row => row.Index).Where("First eight", row => row.Index < 8);

        Lines(Study.Of("arm").WithTreatedValue("drug").WithAdjustment(Adjustment.None()).WithFrequencyWeights("n")
            .Adjust(data).Flow()).Should().Equal(
            "In the data 11 5 4",
            "- Did not meet the criterion “First eight” 3 1 0",
            "Repeated by their frequencies 28 6 22",
            "Analysed 28 6 22");
    }

    [Fact]
    public void Lost_outcomes_are_a_step_of_their_own() =>
        Lines(Sex.WithMissingValues(MissingValues.Refuse).WithAdjustment(Adjustment.Weighting()).WithAttrition("agecat")
            .MeanDifference("HI_CHOL").Fit(Nhanes).Sample.Flow()).Should().ContainMatch("- No outcome: * 745 387 358");

    [Fact]
    public void Names_of_filters_and_arms_stay_text()
    {
        RowFlow flow =
            Pairs.Adjust(Patients.WithLevelLabels("arm", ("drug", "<b>|")).Where("<i>*", row => row.Index < 8)).Flow();

        flow.ToHtml().Should().ContainAll("<th>&lt;b&gt;|</th>", "&lt;i&gt;*");
        flow.ToMarkdown().Should().ContainAll(@"| \<b\>\| |", @"\<i\>\*");
    }

    private static IEnumerable<string> Lines(RowFlow flow) => flow.Steps.Select(step =>
        $"{(step.IsRemoval ? "- " : "")}{step.Description} {step.Count} {step.Treated} {step.Control}".TrimEnd());
}
