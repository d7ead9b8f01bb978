using System.Text.Json;

namespace PropensityMatching.Tests;

public class ManyOutcomesTests
{
    private const int Rows = 600;

    private static readonly StudyData People = SimulatedCohort.Draw(Rows, seed: 4)
        .WithColumn("id", Enumerable.Range(0, Rows).Select(row => (double)row))
        .Change("time", (time, _) => Math.Ceiling(20 + (30 * time)));

    // Some records are before time zero, some after follow-up, some repeat, and some are of other people.
    private static readonly (int Id, string Code, double Day)[] Records = DrawRecords();

    private static readonly OutcomeEvents Events = OutcomeEvents.Of(
        StudyData.Empty
            .WithColumn("id", Records.Select(record => (double)record.Id))
            .WithColumn("code", Records.Select(string? (record) => record.Code))
            .WithColumn("day", Records.Select(record => record.Day)),
        key: "id",
        code: "code",
        time: "day",
        end: "time");

    private static readonly Study Scored = Study.Of("treated").WithPropensity("x1 + x2");
    private static readonly Study Weighted = Scored.WithAdjustment(Adjustment.Weighting());

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_code_is_the_fit_of_its_own_columns(bool isWeighted)
    {
        Study study = isWeighted ? Weighted : Scored;
        AdjustedSample sample = study.Adjust(People);

        OutcomesResult hazards = sample.FitOutcomes(Events, study.HazardRatio);
        OutcomesResult risks = sample.FitOutcomes(Events, followUp => study.Risk(followUp, 20));

        hazards.Outcomes.Select(outcome => outcome.Name).Should().Equal("a", "b", "c");
        foreach (string code in new[] { "a", "b", "c" })
        {
            StudyData own = ColumnsOf(code);
            ShouldMatch(hazards.Of(code).Effects[0], study.HazardRatio("time", "status").Fit(own).HazardRatio);
            ShouldMatch(risks.Of(code).Effects[0], study.Risk(FollowUp.Of("time", "status"), 20).Fit(own).Effects[0]);
        }
    }

    [Fact]
    public void Earlier_cases_leave_that_outcome_alone_and_the_others_keep_their_weights()
    {
        AdjustedSample sample = Weighted.Adjust(People);
        HashSet<int> earlier =
            [.. Records.Where(record => record is { Code: "b", Day: <= 0, Id: < Rows }).Select(record => record.Id)];

        FittedOutcome outcome = sample.FitOutcomes(Events.WithoutEarlierCases(), Weighted.HazardRatio).Of("b");

        StudyData rest = ColumnsOf("b").WithColumn("weight", sample.Weights)
            .Take([.. Enumerable.Range(0, Rows).Except(earlier)]);
        HazardRatioResult alone = Study.Of("treated").WithAdjustment(Adjustment.None())
            .WithSurvey(SurveyDesign.Of("weight")).HazardRatio("time", "status").Fit(rest);
        outcome.Ratio!.Estimate.ShouldBeNear(alone.HazardRatio.Estimate);
        outcome.EarlierCases.Should().Be(earlier.Count).And.BePositive();
        outcome.TreatedEvents.Should().Be((int)alone.Counts.Treated.Events);
    }

    [Fact]
    public void An_outcome_that_fails_is_listed_beside_the_others()
    {
        AdjustedSample sample = Weighted.Adjust(People.Change("x6", (_, _) => 1));

        OutcomesResult result = sample.FitOutcomes(["y", "x6", "x5"], Weighted.MeanDifference);

        result.Of("y").Effects.Should().Equal(Weighted.MeanDifference("y").Fit(People).Effects);
        result.Of("x6").Failure.Should().Contain("must vary");
        result.Warnings.Should().Contain(warning => warning.Code == WarningCode.OutcomeNotFitted);
        result.ToTable().RowCount.Should().Be(3);
        result.ToString().Should().Contain("not fitted");
        JsonSerializer.Deserialize<OutcomesResult>(JsonSerializer.Serialize(result)).Should().Be(result);
    }

    [Fact]
    public void The_adjustments_are_those_of_p_adjust_in_R()
    {
        double[] pValues = [0.04, 0.001, double.NaN, 0.03, 0.6, 0.03, 0.012];
        static double[] Rounded(double[] values) => Array.ConvertAll(values, value => Math.Round(value, 12));

        Rounded(Multiplicity.Holm(pValues)).Should().Equal(0.12, 0.006, double.NaN, 0.12, 0.6, 0.12, 0.06);
        Rounded(Multiplicity.BenjaminiHochberg(pValues)).Should()
            .Equal(0.048, 0.006, double.NaN, 0.045, 0.6, 0.045, 0.036);
    }

    [Fact]
    public void Dates_give_the_times_and_codes_keep_their_spelling()
    {
        static string Date(double day) => $"{new DateOnly(2020, 1, 1).AddDays((int)day):o}";
        string path = Path.GetTempFileName();
        File.WriteAllLines(path, Records
            .Select(record => $"{record.Id},{(record.Code == "a" ? "250.1" : "250.10")},{Date(record.Id + record.Day)}")
            .Prepend("id,code,date"));
        StudyData records = StudyData.ReadCsv(path);
        File.Delete(path);
        DateTime Start(StudyRow row) => new DateTime(2020, 1, 1).AddDays(row.Number("id"));
        AdjustedSample sample = Weighted.Adjust(
            People.WithColumn("start", Start).WithColumn("end", row => Start(row).AddDays(row.Number("time"))));

        OutcomesResult dated = sample.FitOutcomes(
            OutcomeEvents.Between(records, "id", "code", "date", "start", "end", TimeUnit.Years), Weighted.HazardRatio);

        dated.Outcomes.Select(outcome => outcome.Name).Should().BeEquivalentTo("250.1", "250.10");
        ShouldMatch(dated.Of("250.1").Ratio!, sample.FitOutcomes(Events, Weighted.HazardRatio).Of("a").Ratio!);
    }

    [Fact]
    public void A_sample_of_another_study_is_refused() =>
        Scored.Adjust(People).Invoking(sample => sample.FitOutcomes(Events, Weighted.HazardRatio)).Should()
            .Throw<ArgumentException>().WithMessage("*another study*");

    private static void ShouldMatch(Effect actual, Effect expected)
    {
        actual.Estimate.ShouldBeNear(expected.Estimate, 1e-9);
        actual.Lower.ShouldBeNear(expected.Lower, 1e-9);
    }

    private static (int, string, double)[] DrawRecords()
    {
        var random = new RandomStream(seed: 1, stream: 0);
        return
        [
            .. Enumerable.Range(0, 1500).Select(_ =>
                (random.NextIndex(Rows + 20), $"{"abc"[random.NextIndex(3)]}", random.NextIndex(80) - 10.0)),
        ];
    }

    private static StudyData ColumnsOf(string code)
    {
        IReadOnlyList<double> ends = People.Numbers("time");
        ILookup<int, double> days = Records.Where(record => record.Code == code && record.Day > 0)
            .ToLookup(record => record.Id, record => record.Day);
        double First(int row) => days[row].Append(double.PositiveInfinity).Min();
        return People
            .Change("status", (_, row) => First(row) <= ends[row] ? 1 : 0)
            .Change("time", (end, row) => Math.Min(end, First(row)));
    }
}
