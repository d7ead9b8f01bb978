namespace PropensityMatching.Tests;

/// <summary>The public data with the weights, clusters and entry times that references.R gives them.</summary>
internal static class SurvivalData
{
    public static readonly StudyData Rotterdam = WithRowPatterns(PublicData.Rotterdam, "dtime");
    public static readonly StudyData Mgus =
        WithRowPatterns(StudyData.ReadCsv(Repository.PathOf("data/mgus2.csv")), "time");

    public static readonly FollowUp Death = FollowUp.Of("dtime", "death");
    public static readonly FollowUp Progression = FollowUp.Of("time", "cause").WithEvent(1).WithCompetingEvents(2);

    public static readonly Study CrudeBySex = Study.Of("sex").WithTreatedValue("M").WithAdjustment(Adjustment.None());
    public static readonly Study Crude = Study.Of("a").WithAdjustment(Adjustment.None());

    /// <summary>The simulated cohort with tied times, a second cause in "cause", and entry times.</summary>
    public static StudyData WithCausesAndEntry(this StudyData data)
    {
        double[] times = [.. data.Numbers("time").Select(time => Math.Ceiling(20 * time) / 20)];
        return data.WithColumn("time", times)
            .WithColumn("cause", data.Numbers("status").Select((status, row) => row % 7 < 2 ? 2 * status : status))
            .WithColumn("entry", times.Select((time, row) => row % 5 < 3 ? 0 : time * (row % 5) / 10));
    }

    public static StudyData Table(params (string Name, double[] Values)[] columns) =>
        columns.Aggregate(StudyData.Empty, (data, column) => data.WithColumn(column.Name, column.Values));

    private static StudyData WithRowPatterns(StudyData data, string time)
    {
        double[] numbers = [.. Enumerable.Range(1, data.RowCount).Select(number => (double)number)];
        return data.WithColumn("w", numbers.Select(number => 1 + (number % 3)))
            .WithColumn("site", numbers.Select(number => number % 40))
            .WithColumn(
                "entry", data.Numbers(time).Zip(numbers, (exit, number) => Math.Floor(exit * (number % 5) / 10)));
    }
}
