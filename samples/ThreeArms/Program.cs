// Levamisole, with and without fluorouracil, against observation after surgery for colon cancer.
using PropensityMatching;
using PropensityMatching.Samples;

StudyData data = StudyData.ReadCsv(Sample.DataPath("colon.csv"))
    .WithColumn("years", row => row.Number("time") / 365.25)
    .WithLabel("years", "Time since surgery", "years")
    .WithLabel("status", "Death")
    .WithLevelLabels("rx", ("Obs", "Observation"), ("Lev", "Levamisole"), ("Lev+5FU", "Lev. and 5-FU"));

// The trial was randomised, so the weights remove only chance imbalance.
Study study = Study.Of("rx")
    .WithPropensity("sex + age + obstruct + perfor + adhere + extent + surg + node4")
    .WithAdjustment(Adjustment.Weighting());
FollowUp death = FollowUp.Of("years", "status");

ArmsResult<HazardRatioResult> hazards = study.HazardRatio(death).FitArms(data, reference: "Obs");
Console.WriteLine($"{hazards.Baseline()}\n\n{hazards}");

string report = Sample.OutputPath("report.html");
StudyReport.Of("Adjuvant therapy for colon cancer")
    .WithOutcome("Death", hazards)
    .WithOutcome("Death", study.Risk(death, 5).FitArms(data, reference: "Obs"))
    .Write(report);
Console.WriteLine($"\nReport: {report}");
