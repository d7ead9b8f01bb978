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
}
