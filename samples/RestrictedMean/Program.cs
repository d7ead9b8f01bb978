// Days of life gained by ten years, from optimal pairs, with sensitivity to hidden confounding (Lin, Ni and Lu).
using PropensityMatching;
using PropensityMatching.Samples;

const string Covariates = "age + meno + size + grade + nodes + pgr + er + chemo + year";
const double TenYears = 3650;
StudyData data = StudyData.ReadCsv(Sample.DataPath("rotterdam.csv"));
Study study = Study.Of("hormon").WithPropensity(Covariates).WithAdjustment(Adjustment.OptimalPairs());

Console.WriteLine(study.Adjust(data).Balance);

RestrictedMeanEstimator estimator = study.RestrictedMean("dtime", "death", TenYears);
RestrictedMeanResult result = estimator.Fit(data);
Console.WriteLine($"\n{result}\n");

(string Label, RestrictedMeanEstimator Estimator)[] others =
[
    ("Murray's variance", estimator.WithVariance(VarianceMethod.Murray())),
    ("Hosmer's variance", estimator.WithVariance(VarianceMethod.Hosmer())),
    (
        "Weighting, ATT",
        study
            .WithAdjustment(Adjustment.Weighting())
            .WithEstimand(Estimand.Att)
            .RestrictedMean("dtime", "death", TenYears)),
    (
        "Tian's regression",
        study.WithAdjustment(Adjustment.OutcomeRegression(Covariates)).RestrictedMean("dtime", "death", TenYears)),
];
foreach ((string label, RestrictedMeanEstimator other) in others)
{
    Console.WriteLine($"{label,-20}{other.Fit(data).Difference}");
}

Console.WriteLine("\nUnder a hidden confounder with equal associations:");
foreach (double association in new[] { 1, 1.1, 1.25, 1.5 })
{
    SensitivityBound bound = result.Sensitivity.Bound(association, association);
    Console.WriteLine($"{association,5:F2}  bound {bound.Bound,7:F1}  one-sided limit {bound.ConfidenceLimit,7:F1}");
}

Console.WriteLine($"The association that explains the effect away: {result.Sensitivity.EValue}");

string report = Sample.OutputPath("report.html");
result.WriteReport(report);
Console.WriteLine($"\nReport: {report}");
