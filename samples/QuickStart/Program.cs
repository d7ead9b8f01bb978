// Does hormone therapy lower mortality in the Rotterdam breast cancer cohort?
using PropensityMatching;
using PropensityMatching.Samples;

// No node-negative patient had the therapy, so the data cannot say what it would have done for them.
StudyData data = StudyData.ReadCsv(Sample.DataPath("rotterdam.csv"))
    .Where("Node-positive", row => row.Number("nodes") > 0)
    .WithColumn("years", row => row.Number("dtime") / 365.25)
    .WithLabel("years", "Time since surgery", "years")
    .WithLabel("death", "Death")
    .WithLabel("year", "Year of surgery")
    .WithLabel("age", "Age", "years")
    .WithLabel("meno", "Menopause")
    .WithLabel("size", "Tumour size", "mm")
    .WithLabel("grade", "Grade")
    .WithLabel("nodes", "Positive nodes")
    .WithLabel("pgr", "Progesterone receptors", "fmol/l")
    .WithLabel("er", "Oestrogen receptors", "fmol/l")
    .WithLabel("chemo", "Chemotherapy")
    .WithLevelLabels("hormon", ("1", "Hormone therapy"), ("0", "No therapy"));

// The therapy came into use over these years. Overlap weights compare the patients who might have had either treatment.
Study study = Study.Of(treatment: "hormon")
    .WithPropensity("year + age + meno + size + grade + nodes + pgr + er + chemo")
    .WithAdjustment(Adjustment.Weighting())
    .WithEstimand(Estimand.Ato);

// Balance comes first: no outcome has been read yet.
AdjustedSample sample = study.Adjust(data);
BaselineOptions columns = BaselineOptions.Default.WithMedians("year", "nodes", "pgr", "er");
Console.WriteLine(sample.Baseline(columns));

FollowUp death = FollowUp.Of(time: "years", status: "death");
HazardRatioResult hazard = study.HazardRatio(death).Fit(sample);
RiskResult risk = study.Risk(death, 5).Fit(sample);
Console.WriteLine($"\n{hazard}");

string report = Sample.OutputPath("report.html");
StudyReport.Of("Hormone therapy and survival in node-positive breast cancer")
    .WithBaseline(columns)
    .WithOutcome("Death", hazard, risk)
    .WithSubgroups("Death", study.HazardRatio(death).FitSubgroups(data, by: "size"))
    .Write(report);
Console.WriteLine($"\nReport: {report}");
