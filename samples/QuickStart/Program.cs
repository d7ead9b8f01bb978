// Does hormone therapy lower the hazard of death in the Rotterdam breast cancer cohort?
using PropensityMatching;
using PropensityMatching.Samples;

StudyData data = StudyData.ReadCsv(Sample.DataPath("rotterdam.csv"));

Study study = Study.Of(treatment: "hormon")
    .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo")
    .WithAdjustment(Adjustment.NearestNeighbor(matches: 5));

// Balance comes first: no outcome has been read yet.
Console.WriteLine(study.Adjust(data).Balance);

HazardRatioEstimator estimator = study.HazardRatio(time: "dtime", status: "death")
    .WithVariance(VarianceMethod.DoubleResampling(replicates: 1000).WithRowResampling());
HazardRatioResult result = Sample.WithProgress("Double resampling", progress => estimator.Fit(data, progress));
Console.WriteLine($"\n{result}");

string report = Sample.OutputPath("report.html");
result.WriteReport(report);
Console.WriteLine($"\nReport: {report}");
