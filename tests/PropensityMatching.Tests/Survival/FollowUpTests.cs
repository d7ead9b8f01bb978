using static PropensityMatching.Tests.SurvivalData;

namespace PropensityMatching.Tests;

/// <summary>Follow-up as users have it: other codes, labels, dates, near ties, and faults.</summary>
public class FollowUpTests
{
    private static readonly StudyData Adam =
        StudyData.ReadCsv(Repository.PathOf("tests/PropensityMatching.Tests/Survival/cnsr.csv"));
    private static readonly FollowUp Plain = FollowUp.Of("t", "d");

    [Fact]
    public void Zero_can_be_the_event_and_the_result_says_which_value_was()
    {
        HazardRatioResult stated = Crude.HazardRatio(FollowUp.Of("AVAL", "CNSR").WithEvent(0)).Fit(Adam);

        stated.HazardRatio.Estimate.ShouldBeNear(0.4474797);
        stated.ToString().Should().Contain($"CNSR = 0, in {Adam.Numbers("CNSR").Count(value => value == 0)} rows");
        Crude.HazardRatio("AVAL", "CNSR").Fit(Adam).ToString().Should().Contain("CNSR = 1, in ");
    }

    [Fact]
    public void Codes_and_labels_give_the_same_fit()
    {
        string[] labels = ["alive", "Progressed", "died"];
        StudyData data = Mgus.WithColumn("label", Mgus.Numbers("cause").Select(cause => labels[(int)cause]))
            .WithColumn("oneTwo", Mgus.Numbers("cause").Select(cause => cause == 0 ? 1.0 : 2));
        double Risk(FollowUp followUp) => KaplanMeier.Of(followUp).Fit(data).Curve.At(120).Risk;

        Risk(FollowUp.Of("time", "label").WithEvent("progressed").WithCompetingEvents("died"))
            .Should().Be(Risk(Progression));
        Risk(FollowUp.Of("time", "oneTwo").WithEvent(2))
            .Should().Be(Risk(FollowUp.Of("time", "cause").WithEvent(1, 2)));
    }

    [Fact]
    public void A_status_that_could_be_read_two_ways_is_refused_with_its_values()
    {
        var status = FollowUp.Of("time", "cause");

        Refusal(status, Mgus).Should().Contain("neither 0 nor 1").And.Contain("WithEvent");
        Refusal(status.WithEvent(1), Mgus).Should().Contain("'0' (409 rows), '1' (115 rows), '2' (860 rows)");
        Refusal(status.WithEvent(3), Mgus).Should().Contain("the event is given as '3'");
        Refusal(Progression.WithCompetingEvents(2, 9), Mgus).Should().Contain("a competing event is given as '9'");
        KaplanMeier.Of(Progression).Fit(Mgus.Where(row => row.Number("cause") != 2)).Counts.CompetingEvents
            .Should().Be(0);
    }

    [Fact]
    public void Impossible_times_are_refused_by_row()
    {
        StudyData data =
            Table(("t", [1, 2, 3]), ("d", [1, 0, 1]), ("late", [0, 5, 0]), ("same", [0, 0, 3]), ("minus", [-1, 0, 0]));

        Refusal(Plain.WithEntry("late"), data).Should().StartWith("Column 'late' is after 't' in row 2.");
        Refusal(Plain.WithEntry("same"), data).Should().StartWith("Column 'same' equals 't' in row 3.");
        Refusal(Plain.WithEntry("minus"), data).Should().StartWith("Column 'minus' is negative in row 1.");
    }

    [Fact]
    public void Dates_give_the_times_between_them()
    {
        DateOnly[] starts =
            [.. Enumerable.Range(0, Rotterdam.RowCount).Select(row => new DateOnly(1990, 1, 1).AddDays(row))];
        DateOnly[] After(string days) =>
            [.. starts.Zip(Rotterdam.Numbers(days), (start, count) => start.AddDays((int)count))];
        StudyData data =
            Rotterdam.WithColumn("start", starts).WithColumn("end", After("dtime")).WithColumn("seen", After("entry"));
        FollowUp inYears = FollowUp.Between("start", "end", "death", TimeUnit.Years).WithEntry("seen");

        PublicData.Hormone.Risk(inYears, 4).Fit(data).Differences[0].Estimate
            .ShouldBeNear(
                PublicData.Hormone.Risk(Death.WithEntry("entry"), 1461).Fit(data).Differences[0].Estimate, 1e-9);
        Refusal(FollowUp.Between("end", "start", "death", TimeUnit.Days), data)
            .Should().StartWith("Column 'start' is before 'end'");
    }

    [Fact]
    public void The_entry_time_may_be_a_covariate_and_its_gaps_are_counted()
    {
        RiskEstimator estimator =
            Study.Of("hormon").WithPropensity("age + entry").WithAdjustment(Adjustment.Weighting())
            .WithMissingValues(MissingValues.DropRows).Risk(Death.WithEntry("entry"), 1000);

        estimator.Fit(Rotterdam.Change("entry", (entry, row) => row < 3 ? double.NaN : entry)).Warnings
            .Should().Contain(warning => warning.Message.Contains("3 in 'entry'"));
    }

    [Fact]
    public void A_sample_with_a_gap_in_the_entry_is_refused_by_name()
    {
        Study study = PublicData.Hormone.WithMissingValues(MissingValues.DropRows);
        AdjustedSample sample = study.Adjust(Rotterdam.Change("entry", (entry, row) => row == 3 ? double.NaN : entry));

        study.Rate(Death.WithEntry("entry")).Invoking(estimator => estimator.Fit(sample))
            .Should().Throw<StudyDataException>().Which.Column.Should().Be("entry");
    }

    [Fact]
    public void Near_ties_are_ties_with_each_other_and_with_a_horizon_unless_times_are_exact()
    {
        StudyData data = Table(("t", [0.3, 0.1 + 0.2, 1, 1]), ("d", [0, 1, 0, 0]));

        KaplanMeier.Of(Plain).Fit(data).Curve.At(0.3).Survival.Should().Be(0.75);
        SurvivalCurve exact = KaplanMeier.Of(Plain.WithExactTimes()).Fit(data).Curve;
        exact.At(0.3).Survival.Should().Be(1);
        exact.At(0.5).Survival.ShouldBeNear(2 / 3.0);
    }

    private static string Refusal(FollowUp followUp, StudyData data) =>
        Assert.Throws<StudyDataException>(() => KaplanMeier.Of(followUp).Fit(data)).Message;
}
