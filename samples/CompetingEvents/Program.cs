// Progression of monoclonal gammopathy in men and women, where most patients die of something else first.
using PropensityMatching;
using PropensityMatching.Samples;

const double TenYears = 120;
const double TwentyYears = 240;
StudyData data = StudyData.ReadCsv(Sample.DataPath("mgus2.csv"));
FollowUp progression = FollowUp.Of(time: "time", status: "cause").WithEvent(1).WithCompetingEvents(2);
Study study = Study.Of("sex").WithTreatedValue("M").WithPropensity("age + dxyr").WithAdjustment(Adjustment.Weighting());

AdjustedSample sample = study.Adjust(data);
Console.WriteLine(sample.Balance);

RiskResult risk = study.Risk(progression, TenYears, TwentyYears).Fit(sample);
Console.WriteLine($"\n{risk}\n");

Effect[] others =
[
    study.HazardRatio(progression).Fit(sample).HazardRatio,
    study.HazardRatio(progression).WithFineGray().Fit(sample).HazardRatio,
    study.RestrictedMean(progression, TwentyYears).Fit(sample).Difference,
    study.Rate(progression).Fit(sample).Ratio,
];
foreach (Effect effect in others)
{
    Console.WriteLine($"{effect.Name,-30}{effect}");
}

string plot = Sample.OutputPath("incidence.png");
risk.PlotIncidence().Save(plot);
Console.WriteLine($"\nPlot: {plot}");
