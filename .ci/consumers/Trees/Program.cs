using Microsoft.Data.Analysis;
using PropensityMatching;

StudyData data = DataFrame.LoadCsv("rotterdam.csv", guessRows: 3000).ToStudyData();
FittedPropensity fit = PropensityModel.Learned("age + nodes + chemo", new BoostedTrees()).Fit(data, "hormon");

// No patient without positive nodes had hormone therapy, and 22% of the others did.
double MeanScore(bool hasNodes) => fit.Scores.Where((_, row) => data.Numbers("nodes")[row] > 0 == hasNodes).Average();
Console.WriteLine($"From the ML package: mean scores of {MeanScore(false):F3} and {MeanScore(true):F3}");
return MeanScore(false) < 0.02 && Math.Abs(MeanScore(true) - 0.22) < 0.03 ? 0 : 1;
