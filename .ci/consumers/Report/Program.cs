using PropensityMatching;

HazardRatioResult result = Study.Of("hormon")
    .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo")
    .HazardRatio("dtime", "death")
    .WithVariance(VarianceMethod.DoubleResampling(1000))
    .Fit(StudyData.ReadCsv("rotterdam.csv"));
result.WriteReport("report.html");
Console.WriteLine($"From the packages: {result.HazardRatio}");

// R's value, as in HazardReferenceTests.
return Math.Abs(result.LogHazardRatio.Estimate + 0.357655194) < 1e-6 ? 0 : 1;
