// Does hormone therapy lower mortality in the Rotterdam breast cancer cohort?
using PropensityMatching;
using PropensityMatching.Samples;

// No node-negative patient had the therapy, and few had it before 1985, so the data say little about those.
StudyData data = StudyData.ReadCsv(Sample.DataPath("rotterdam.csv"))
    .Where("Node-positive", row => row.Number("nodes") > 0)
    .Where("Surgery in 1985 or later", row => row.Number("year") >= 1985)
    .WithColumn(
        "size", row => row.Text("size") switch { "<=20" => "20 or less", "20-50" => "21 to 50", _ => "over 50" })
    .WithColumn("years", row => row.Number("dtime") / 365.25)
    .WithColumn("ryears", row => row.Number("rtime") / 365.25)
    .WithColumn("first", row => row.Number("recur") == 1 ? "recurrence"
        : row.Number("death") == 1 && row.Number("dtime") == row.Number("rtime") ? "death"
        : "none")
    .WithLabel("ryears", "Time since surgery", "years")
    .WithLabel("first", "First event")
    .WithLabel("years", "Time since surgery", "years")
    .WithLabel("death", "Death")
    .WithLabel("year", "Year of surgery")
    .WithLabel("age", "Age", "years")
    .WithLabel("meno", "Postmenopausal")
    .WithLabel("size", "Tumour size", "mm")
    .WithLabel("grade", "Grade")
    .WithLabel("nodes", "Positive nodes")
    .WithLabel("pgr", "Progesterone receptors", "fmol/l")
    .WithLabel("er", "Oestrogen receptors", "fmol/l")
    .WithLabel("chemo", "Chemotherapy")
    .WithLevelLabels("hormon", ("1", "Hormone therapy"), ("0", "No therapy"));

// Who got the therapy changed over the years. These pairs had the best balance of the designs that were tried.
Study study = Study.Of(treatment: "hormon")
    .WithPropensity("year * (age + chemo) + I(year^2) + meno + size + grade + nodes + pgr + er")
    .WithAdjustment(Adjustment.GreedyPairs().WithScale(ScoreScale.Logit).WithCaliper(0.2));

// Balance comes first: no outcome has been read yet.
AdjustedSample sample = study.Adjust(data);
BaselineOptions columns = BaselineOptions.Default.WithMedians("year", "nodes", "pgr", "er");
Console.WriteLine(sample.Baseline(columns));

FollowUp death = FollowUp.Of(time: "years", status: "death");
FollowUp recurrence = FollowUp.Of("ryears", "first").WithEvent("recurrence").WithCompetingEvents("death");
HazardRatioResult hazard = study.HazardRatio(death).Fit(sample);
RiskResult risk = study.Risk(death, 5).Fit(sample);
Console.WriteLine($"\n{hazard}");

string report = Sample.OutputPath("report.html");
StudyReport.Of("Hormone therapy and survival in node-positive breast cancer")
    .WithBaseline(columns)
    .WithOutcome("Death", hazard, risk)
    .WithOutcome("Recurrence", study.Risk(recurrence, 5).Fit(sample))
    .Write(report);
Console.WriteLine($"\nReport: {report}");
