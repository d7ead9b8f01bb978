namespace PropensityMatching.Tests;

/// <summary>The simulated person-periods, and the trial that the reference values were computed for.</summary>
internal static class TrialData
{
    public const string Covariates = "male + age + flare + marker";

    public static readonly StudyData Periods = StudyData.ReadCsv(Repository.PathOf("data/trial.csv"));

    public static readonly StudyData Heart = StudyData.ReadCsv(Repository.PathOf("data/heart.csv"));

    public static readonly TargetTrial Single = TargetTrial.Of("treated", "id", "period")
        .WithPropensity(Covariates)
        .WithLoss("lost", Covariates)
        .WithEligibility("eligible");

    public static readonly TargetTrial Sequential = Single.WithSequentialTrials();

    public static readonly FollowUp Waiting = FollowUp.Of("stop", "event").WithEntry("start");

    public static StudyData Case(string name) =>
        StudyData.ReadCsv(Repository.PathOf($"tests/PropensityMatching.Tests/Trials/{name}.csv"));

    public static StudyData Shuffled(this StudyData data)
    {
        int[] rows = [.. Enumerable.Range(0, data.RowCount)];
        new Random(1).Shuffle(rows);
        return data.Expand(rows);
    }

    /// <summary>The same data, but for one cell.</summary>
    public static StudyData WithCell(this StudyData data, string column, int row, double value) =>
        data.WithColumn(column, data.Numbers(column).Select((old, index) => index == row ? value : old));

    public static IEnumerable<WarningCode> Codes(this IEnumerable<StudyWarning> warnings) =>
        warnings.Select(warning => warning.Code);
}
