namespace PropensityMatching.Tests;

/// <summary>Runs the examples of docs/target-trials.md.</summary>
public class TrialExamples
{
    [Fact]
    public void The_heart_trial()
    {
        StudyData heart = TrialData.Heart;

        FollowUp intervals = FollowUp.Of("stop", "event").WithEntry("start");
        StudyData weeks = heart.ToPeriods("id", intervals, length: 7, period: "week");

        TargetTrial trial = TargetTrial.Of(treatment: "transplant", person: "id", period: "week")
            .WithStrategies(Strategy.Start(), Strategy.DoNotStart())
            .WithPropensity("age + year + surgery + log(week + 1)")
            .WithSequentialTrials()
            .WithEstimand(Estimand.Att);

        HazardRatioResult ratio = trial.HazardRatio("event", horizon: 26).Fit(weeks);
        RiskResult risk = trial.Risk("event", 13, 26).Fit(weeks);
        Console.WriteLine(risk.Sample.Trial);

        Effect effect = ratio.HazardRatio;
        File.ReadAllText(Repository.PathOf("docs/target-trials.md"))
            .Should()
            .Contain(FormattableString.Invariant($"{effect.Estimate:F2} ({effect.Lower:F2} to {effect.Upper:F2})"));
    }

    [Fact]
    public void A_treatment_from_its_day()
    {
        StudyData people = SurvivalData.Table(
            ("id", [1, 2]), ("days", [80, 40]), ("died", [1, 0]), ("startDay", [45, double.NaN]));

        StudyData months = people.ToPeriods("id", FollowUp.Of("days", "died"), length: 30)
            .WithColumn("statin", row => row.Number("startDay") <= 30 * row.Number("period"));

        months.Numbers("statin").Should().Equal(0, 0, 1, 0, 0);
    }

    [Fact]
    public void Persons_in_a_study()
    {
        StudyData splitRows = TrialData.Case("start-stop");
        Study study = Study.Of("a").WithPropensity("age + sex").WithAdjustment(Adjustment.Weighting());

        RiskResult threeYears = study.WithPersons("id")
            .Risk(FollowUp.Of("stop", "died").WithEntry("start"), 3)
            .Fit(splitRows);

        threeYears.Counts.Treated.Rows.Should().Be(82);
    }
}
