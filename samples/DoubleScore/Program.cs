// The effect of job training on the trainees' earnings, as in section 8 of Yang and Zhang (2023).
// Pass the path of the paper's data, which docs/double-score.md describes. Without it, a smaller sample stands in.
using PropensityMatching;
using PropensityMatching.Samples;

(string path, string treatment, string indicators) = args is [string given]
    ? (given, "trt", "black + hisp + marr + nodeg")
    : (Sample.DataPath("lalonde.csv"), "treat", "race + married + nodegree");
string terms = $"age + educ + {indicators} + re75 + I(age^2) + I(educ^2) + I(re75^2)";
StudyData data = StudyData.ReadCsv(path);

// The estimate holds if any one of these four models is right.
Study study = Study.Of(treatment)
    .WithPropensity(PropensityModel.Logistic(terms), PropensityModel.Probit(terms))
    .WithPrognostic(PrognosticModel.Linear("re78", terms), PrognosticModel.LogLinear("re78", terms))
    .WithAdjustment(Adjustment.DoubleScore(matches: 5))
    .WithEstimand(Estimand.Att);

Console.WriteLine(study.Adjust(data).BalanceWith(BalanceDenominator.WholeSample));
Console.WriteLine($"\n{Sample.WithProgress("Mean", progress => study.MeanDifference("re78").Fit(data, progress))}");

QuantileDifferenceEstimator estimator = study.QuantileDifference("re78", 0.1, 0.25, 0.3, 0.5, 0.75, 0.9);
QuantileDifferenceResult quantiles = Sample.WithProgress("Quantiles", progress => estimator.Fit(data, progress));
Console.WriteLine($"\n{quantiles}");

string plot = Sample.OutputPath("quantiles.png");
quantiles.PlotQuantiles().Save(plot);
Console.WriteLine($"\nPlot: {plot}");
