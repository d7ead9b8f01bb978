// From a file with gaps to a full report: does a high M protein foretell progression of monoclonal gammopathy?
using PropensityMatching;
using PropensityMatching.Samples;

StudyData data = StudyData.ReadCsv(Sample.DataPath("mgus2.csv"))
    .Where("M protein measured", row => !row.IsMissing("mspike"))
    .WithColumn("high", row => row.Number("mspike") >= 1.5 ? 1 : 0)
    .WithColumn("years", row => row.Number("time") / 12)
    .WithLabel("high", "M protein").WithLevelLabels("high", ("1", "High M protein"), ("0", "Low M protein"))
    .WithLabel("sex", "Sex").WithLevelLabels("sex", ("F", "Female"), ("M", "Male"))
    .WithLabel("age", "Age", "years").WithLabel("dxyr", "Year of diagnosis")
    .WithLabel("hgb", "Haemoglobin", "g/dl").WithLabel("creat", "Creatinine", "mg/dl")
    .WithLabel("years", "Time since diagnosis", "years").WithLabel("cause", "First event")
    .WithLevelLabels("cause", ("1", "progression"), ("2", "death"));

FollowUp progression = FollowUp.Of("years", "cause").WithEvent(1).WithCompetingEvents(2);
FollowUp progressionOrDeath = FollowUp.Of("years", "cause").WithEvent(1, 2);

// Haemoglobin and creatinine have gaps. Imputing within each sex keeps what the subgroup analysis looks for.
IReadOnlyList<StudyData> completed = Imputation.ChainedEquations(count: 10)
    .WithFollowUp(progression).WithGroups("sex")
    .Impute(data, "high", "age", "dxyr", "hgb", "creat");

Study study = Study.Of("high")
    .WithPropensity("age + sex + dxyr + hgb + log(creat)")
    .WithAdjustment(Adjustment.Weighting());

HazardRatioEstimator hazard = study.HazardRatio(progression);
string report = Sample.OutputPath("report.html");
StudyReport.Of("M protein of 1.5 g/dl or more, and the course of monoclonal gammopathy")
    .WithBaseline(BaselineOptions.Default.WithMedians("dxyr", "creat"))
    .WithOutcome("Progression", hazard.FitImputed(completed), study.Risk(progression, 10).FitImputed(completed))
    .WithOutcome("Progression or death", study.RestrictedMean(progressionOrDeath, tau: 10).FitImputed(completed))
    .WithSubgroups("Progression", hazard.FitSubgroups(completed, by: "sex"))
    .Write(report);
Console.WriteLine($"Report: {report}");
