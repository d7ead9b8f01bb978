namespace PropensityMatching.Simulations;

/// <summary>How often a fivefold risk of a rare event is detected.</summary>
internal sealed class SafetySignalStudy : ISimulationStudy
{
    private const double Ratio = 5;

    public string Name => "safety-signal";

    public IEnumerable<Scenario> Scenarios() =>
    [
        new("rare event", Draw, Method.Of(
            samples: 2000,
            (study, data) =>
                study.WithPropensity("x").WithAdjustment(Adjustment.Weighting()).MeanDifference("y").Fit(data),
            ("true ratio", Ratio, result => result.RiskRatio!),
            ("no effect", 1, result => result.RiskRatio!))),
    ];

    public Section Report(StudyResults results)
    {
        Tally truth = results.Tallies[0];
        string finding = $"The risk ratio's interval covers in {100 * truth.Coverage:F1}% of {truth.Fits:N0} samples, "
            + $"and excludes 1 in {100 * (1 - results.Tallies[1].Coverage):F1}%.";
        const string Design = """
            There are 4,000 rows, and the logit of the score is x/2 for a normal x. The risk is 0.0015 exp(0.3x), and
            five times that if treated, so the controls expect three events. The adjustment is weighting. Samples in
            which the controls have no event count like any other.
            """;
        return new Section("A safety signal", finding, Markdown.Paragraphs([Design, finding]));
    }

    private static StudyData Draw(Draws draws)
    {
        double[] Row()
        {
            double x = draws.Normal();
            double treated = draws.Bernoulli(Population.Expit(x / 2));
            return [x, treated, draws.Bernoulli(0.0015 * Math.Exp(0.3 * x) * Math.Pow(Ratio, treated))];
        }

        return Rows.ToData(["x", Scenario.Treatment, "y"], Enumerable.Range(0, 4000).Select(_ => Row()));
    }
}
