namespace PropensityMatching.Tests;

/// <summary>The examples of the pages on counts and on doubly robust survival.</summary>
public class EventsDocExamples
{
    [Fact]
    public void The_manual_gives_yearly_rates()
    {
        StudyData cgd = StudyData.ReadCsv(Repository.PathOf("data/cgd.csv"));
        CountRateResult infections = Study.Of("treat").WithTreatedValue("rIFN-g")
            .WithPropensity("sex + age + inherit + propylac")
            .WithAdjustment(Adjustment.Weighting())
            .CountRate(count: "infections", exposure: "days")
            .WithRatesPer(365.25)
            .Fit(cgd);
        Effect ratio = infections.Ratio;

        ratio.Upper.Should().BeLessThan(1);
        infections.Control.Name.Should().Be("Control rate per 365.25");
    }
}
