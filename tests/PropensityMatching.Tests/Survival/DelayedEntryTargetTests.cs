namespace PropensityMatching.Tests;

public class DelayedEntryTargetTests
{
    // Half of the population has the hazard 0.2 and half has 1.5. A fifth enters at once, and the rest uniformly to 2.
    [Fact]
    public void Regression_averages_over_the_rows_that_entered_and_weighting_over_their_population()
    {
        var random = new RandomStream(seed: 1, stream: 0);
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, 40_000).Select(value)];
        double[] hazards = Column(row => row % 2 == 0 ? 0.2 : 1.5);
        StudyData entered = StudyData.Empty
            .WithColumn("hazard", hazards)
            .WithColumn("treated", Column(_ => random.NextIndex(2)))
            .WithColumn("entry", Column(_ => Math.Max(0, (2.5 * random.NextUniform()) - 0.5)))
            .WithColumn("time", Column(row => -Math.Log(1 - random.NextUniform()) / hazards[row]))
            .WithColumn("status", Column(_ => 1))
            .Where(row => row.Number("time") > row.Number("entry"));
        double Risk(Adjustment adjustment) =>
            Study.Of("treated").WithPropensity("hazard").WithAdjustment(adjustment)
                .Risk(FollowUp.Of("time", "status").WithEntry("entry"), 1).Fit(entered).Control[0].Estimate;
        static double TrueRisk(IEnumerable<double> rates) => rates.Average(rate => 1 - Math.Exp(-rate));

        // The two targets are 0.09 apart.
        Risk(Adjustment.Weighting()).Should().BeApproximately(TrueRisk(hazards), 0.02);
        Risk(Adjustment.OutcomeRegression("hazard"))
            .Should().BeApproximately(TrueRisk(entered.Numbers("hazard")), 0.02);
    }
}
