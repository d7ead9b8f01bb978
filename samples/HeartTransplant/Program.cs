// Does a heart transplant prolong life? The Stanford waiting list, from file to report.
using PropensityMatching;
using PropensityMatching.Samples;

const string Covariates = "age + year + surgery";
StudyData heart = StudyData.ReadCsv(Sample.DataPath("heart.csv"))
    .WithLabel("transplant", "Transplant")
    .WithLabel("event", "Death");
FollowUp intervals = FollowUp.Of("stop", "event").WithEntry("start");

// The naive comparison, by each patient's last row. Those who were ever transplanted had to survive the wait.
IReadOnlyList<double> ids = heart.Numbers("id");
StudyData ever = heart.Where(row => row.Index == ids.Count - 1 || ids[row.Index + 1] != ids[row.Index]);
HazardRatioResult naive = Study.Of("transplant")
    .WithPropensity(Covariates)
    .WithAdjustment(Adjustment.Weighting())
    .HazardRatio("stop", "event")
    .Fit(ever);

// A trial in every week: among those still waiting, a transplant now against none now, followed for half a year.
// Too few patients are followed for longer, as a warning would say.
StudyData weeks = heart.ToPeriods("id", intervals, length: 7, period: "week");
TargetTrial trial = TargetTrial.Of(treatment: "transplant", person: "id", period: "week")
    .WithStrategies(Strategy.Start(), Strategy.DoNotStart())
    .WithPropensity($"{Covariates} + log(week + 1)")
    .WithSequentialTrials()
    .WithEstimand(Estimand.Att);
HazardRatioResult emulated = trial.HazardRatio("event", horizon: 26).Fit(weeks);
RiskResult risk = trial.Risk("event", 13, 26).Fit(weeks);

CoxResult changing = CoxModel.Of(intervals, $"transplant + {Covariates}").WithPersons("id").Fit(heart);

Console.WriteLine($"Ever transplanted, weighted:   {naive.HazardRatio}");
Console.WriteLine($"Emulated trials:               {emulated.HazardRatio}");
Console.WriteLine($"Time-dependent Cox model:      {changing.HazardRatios[0]}");
Console.WriteLine($"\nOf the first: {naive.Warnings.First(warning => warning.Code == WarningCode.ImmortalTime)}");
Console.WriteLine($"\n{emulated.Sample.Flow()}\n\n{risk}");

string plot = Sample.OutputPath("heart.png");
ForestPlot.Of(("Ever transplanted", naive), ("Emulated trials", emulated)).Save(plot);
string report = Sample.OutputPath("heart.html");
StudyReport.Of("Heart transplantation and survival")
    .WithOutcome("Death", emulated, risk)
    .WithModel("Transplant as a covariate that changes", changing)
    .Write(report);
Console.WriteLine($"\nPlot: {plot}\nReport: {report}");
