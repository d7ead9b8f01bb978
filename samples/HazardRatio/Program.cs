// Every estimator and variance of Wang et al. (2024), on the Rotterdam cohort.
using PropensityMatching;
using PropensityMatching.Samples;

const string Covariates = "age + meno + size + grade + nodes + pgr + er + chemo";
StudyData data = StudyData.ReadCsv(Sample.DataPath("rotterdam.csv"));
Study crude = Study.Of("hormon"),
    matched = crude.WithPropensity(Covariates);

(string Label, Study Study)[] studies =
[
    ("Unadjusted", crude.WithAdjustment(Adjustment.None())),
    ("Weighting", matched.WithAdjustment(Adjustment.Weighting())),
    ("Overlap weights", matched.WithAdjustment(Adjustment.Weighting()).WithEstimand(Estimand.Ato)),
    (
        "Augmented weighting",
        matched
            .WithPrognostic(PrognosticModel.Cox("dtime", "death", Covariates))
            .WithAdjustment(Adjustment.AugmentedWeighting())),
    ("Covariate matching", crude.WithAdjustment(Adjustment.CovariateMatching(Covariates, matches: 1))),
    ("One match on the score", matched),
    ("Five matches", matched.WithAdjustment(Adjustment.NearestNeighbor(matches: 5))),
];
var results = new List<(string, EffectResult)>();
foreach ((string label, Study study) in studies)
{
    HazardRatioResult result = Sample.WithProgress(label, progress =>
        study.HazardRatio("dtime", "death").Fit(data, progress));
    Console.WriteLine($"{label,-24}{result.HazardRatio,-28}{result.Methods.Variance}");
    results.Add((label, result));
}

Console.WriteLine("\nOne match on the score, under each variance method:");
VarianceMethod[] variances =
[
    VarianceMethod.Robust(),
    VarianceMethod.Bootstrap(1000),
    VarianceMethod.Asymptotic(),
    VarianceMethod.Asymptotic().WithPublishedForm(),
    VarianceMethod.DoubleResampling(1000),
    VarianceMethod.DoubleResampling(1000).WithRowResampling(),
];
foreach (VarianceMethod variance in variances)
{
    HazardRatioResult result = matched.HazardRatio("dtime", "death").WithVariance(variance).Fit(data);
    bool doubtful = result.Warnings.Any(warning => warning.Code == WarningCode.DoubtfulVariance);
    Console.WriteLine($"{result.HazardRatio,-28}{variance}{(doubtful ? " (doubtful)" : "")}");
}

string plot = Sample.OutputPath("forest.png");
ForestPlot.Of([.. results]).Save(plot);
Console.WriteLine($"\nPlot: {plot}");
