// High cholesterol in women against men of the same age and race in NHANES, by the methods of Lee, Yang and Rui.
using PropensityMatching;
using PropensityMatching.Samples;

StudyData data = StudyData.ReadCsv(Sample.DataPath("nhanes.csv"));
Study study = Study.Of("RIAGENDR")
    .WithTreatedValue(2)
    .WithPropensity("factor(race) + agecat")
    .WithEstimand(Estimand.Att)
    .WithMissingValues(MissingValues.DropRows)
    .WithSurvey(SurveyDesign.Of("WTMEC2YR").WithStrata("SDMVSTRA").WithClusters("SDMVPSU"));

Console.WriteLine(study.WithAdjustment(Adjustment.Weighting()).MeanDifference("HI_CHOL").Fit(data));

// The arms are of about equal size, so pairs need a caliper to adjust anything.
(string Label, Adjustment Adjustment)[] adjustments =
[
    ("Matching", Adjustment.GreedyPairs().WithCaliper(0.2)),
    ("Stratification", Adjustment.Stratification(10)),
    ("Weighting", Adjustment.Weighting()),
    ("Regression", Adjustment.ScoreRegression()),
];
(string Label, VarianceMethod Method)[] variances =
[
    ("Full jackknife", VarianceMethod.Jackknife()),
    ("Shortcut jackknife", VarianceMethod.Jackknife().WithoutRefit()),
    ("Sitter's bootstrap", VarianceMethod.SitterBootstrap(200)),
    ("Rao-Wu bootstrap", VarianceMethod.RaoWuBootstrap(200)),
    ("Shortcut bootstrap", VarianceMethod.Bootstrap(200).WithoutRefit()),
];

Console.WriteLine($"\n{"",-22}{string.Concat(adjustments.Select(entry => $"{entry.Label,15} "))}");
PrintRow("Risk difference", estimator => estimator.Fit(data), effect => effect.Estimate);
PrintRow("Default error", estimator => estimator.Fit(data), effect => effect.StandardError);
foreach ((string label, VarianceMethod method) in variances)
{
    PrintRow(label, estimator => estimator.WithVariance(method).Fit(data), effect => effect.StandardError);
}

Console.WriteLine("* The result warns that this variance is doubtful for this adjustment.");

void PrintRow(string label, Func<MeanDifferenceEstimator, MeanDifferenceResult> fit, Func<Effect, double> figure)
{
    IEnumerable<string> cells =
        from entry in adjustments
        let result = fit(study.WithAdjustment(entry.Adjustment).MeanDifference("HI_CHOL"))
        let doubtful = result.Warnings.Any(warning => warning.Code == WarningCode.DoubtfulVariance)
        select $"{figure(result.Difference),15:F5}{(doubtful ? '*' : ' ')}";
    Console.WriteLine($"{label,-22}{string.Concat(cells)}");
}
