#:project ../../src/PropensityMatching.Plots
#:property PublishAot=false

using PropensityMatching;

// 1. Read the data, say who is eligible, and name things as the paper will.
StudyData data = StudyData.ReadCsv("data/rotterdam.csv")
    .Where("Node-positive", row => row.Number("nodes") > 0)
    .WithColumn("years", row => row.Number("dtime") / 365.25)
    .WithLabel("years", "Time since surgery", "years")
    .WithLevelLabels("hormon", ("1", "Hormone therapy"), ("0", "No therapy"));

// 2. State the design, and judge it by balance. No outcome has been read yet.
Study study = Study.Of(treatment: "hormon")
    .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo")
    .WithAdjustment(Adjustment.Weighting())
    .WithEstimand(Estimand.Att);
AdjustedSample sample = study.Adjust(data);
Console.WriteLine(sample);

// 3. Estimate, and read the warnings that are printed with the result.
RiskResult risk = study.Risk(FollowUp.Of(time: "years", status: "death"), 5).Fit(sample);
Console.WriteLine(risk);

// 4. Ask how much hidden bias would overturn it, and write the report.
HiddenBiasAnalysis bias = risk.HiddenBias();
Console.WriteLine(bias);
StudyReport.Of("Hormone therapy in node-positive breast cancer")
    .WithOutcome("Death", risk)
    .WithHiddenBias(bias)
    .Write("report.docx");
