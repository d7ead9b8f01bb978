using static PropensityMatching.Tests.SurvivalData;
using static PropensityMatching.Tests.TrialData;

namespace PropensityMatching.Tests;

public class ToPeriodsTests
{
    private static readonly StudyData Intervals = Table(
        ("id", [7, 7, 7, 8]),
        ("start", [0, 25, 60, 0]),
        ("stop", [25, 60, 61, 60]),
        ("dose", [1, 2, 3, 4]),
        ("event", [0, 0, 1, 0]));

    [Fact]
    public void A_period_takes_the_values_in_force_at_its_start()
    {
        StudyData periods = Intervals.Shuffled().ToPeriods("id", Waiting, length: 30);

        periods.Numbers("id").Should().Equal(7, 7, 7, 8, 8);
        periods.Numbers("period").Should().Equal(0, 1, 2, 0, 1);
        periods.Numbers("dose").Should().Equal(1, 2, 3, 4, 4);
        periods.Numbers("event").Should().Equal(0, 0, 1, 0, 0);
        periods.Numbers("event_censored").Should().Equal(0, 0, 0, 0, 1);
    }

    [Fact]
    public void Dates_give_the_same_periods()
    {
        DateTime DateOf(StudyRow row, string column) =>
            new DateTime(2020, 1, (int)row.Number("id")).AddDays(row.Number(column));
        StudyData dated =
            Intervals.WithColumn("from", row => DateOf(row, "start")).WithColumn("to", row => DateOf(row, "stop"));

        StudyData periods =
            dated.ToPeriods("id", FollowUp.Between("from", "to", "event", TimeUnit.Weeks), 30.0 / 7, "month");

        periods.Numbers("month").Should().Equal(0, 1, 2, 0, 1);
        periods.Numbers("dose").Should().Equal(1, 2, 3, 4, 4);
    }

    [Fact]
    public void A_row_a_person_keeps_each_ending_and_rounding_adds_no_period()
    {
        StudyData people = Table(("id", [1, 2, 3]), ("time", [0.1 + 0.2, 0, 0.15]), ("cause", [1, 2, 0]));

        StudyData periods = people.ToPeriods("id", Progression, length: 0.1);

        periods.Numbers("id").Should().Equal(1, 1, 1, 2, 3, 3);
        periods.Numbers("cause").Should().Equal(0, 0, 1, 0, 0, 0);
        periods.Numbers("cause_competing").Should().Equal(0, 0, 0, 1, 0, 0);
    }

    [Fact]
    public void A_person_who_is_never_there_at_a_start_is_counted_in_a_warning()
    {
        StudyData late = Heart.WithColumn("start", row => row.Number("id") == 2 ? 1 : row.Number("start"));
        TargetTrial trial = TargetTrial.Of("transplant", "id", "period").WithPropensity("age").WithSequentialTrials();

        trial.Risk("event", 4).Fit(late.ToPeriods("id", Waiting, 7)).Warnings
            .Should().ContainSingle(warning => warning.Message.Contains("left out 1 person"));
    }

    [Theory]
    [InlineData("start", 1, 26, "*leaves a gap for person '7'*")]
    [InlineData("start", 1, 24, "*within another row's interval for person '7'*")]
    [InlineData("event", 0, 1, "*after an event for person '7'*")]
    [InlineData("stop", 3, double.NaN, "*is missing for person '8'*")]
    [InlineData("stop", 3, 1e14, "*too many*")]
    public void Faults_are_refused(string column, int row, double value, string message) =>
        Assert.Throws<StudyDataException>(() => Intervals.WithCell(column, row, value).ToPeriods("id", Waiting, 30))
            .Message.Should().Match(message);

    [Fact]
    public void No_column_is_replaced_and_repeated_persons_need_an_entry()
    {
        Assert.Throws<StudyDataException>(() => Intervals.ToPeriods("id", Waiting, 30, "Dose"));
        Assert.Throws<StudyDataException>(() => Intervals.ToPeriods("id", FollowUp.Of("stop", "event"), 30))
            .Message.Should().Contain("WithEntry");
    }
}
