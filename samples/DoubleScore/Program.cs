// The effect of job training on the trainees' earnings, as in section 8 of Yang and Zhang (2022).
using PropensityMatching;
using PropensityMatching.Samples;

const string Terms = "age + educ + race + married + nodegree + re75 + I(age^2) + I(educ^2) + I(re75^2)";
StudyData data = StudyData.ReadCsv(Sample.DataPath("lalonde.csv"));

// The estimate holds if any one of these four models is right.
Study study = Study.Of("treat")
    .WithPropensity(PropensityModel.Logistic(Terms), PropensityModel.Probit(Terms))
    .WithPrognostic(PrognosticModel.Linear("re78", Terms), PrognosticModel.LogLinear("re78", Terms))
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
