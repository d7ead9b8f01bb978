namespace PropensityMatching.Simulations;

/// <summary>The default intervals on the designs of the papers whose own variances are not the defaults.</summary>
internal sealed class PaperDesignStudy : CoverageStudy
{
    private const int Samples = 1000;

    private static readonly (string Name, string Digits)[] ModelSets =
        [("both models right", "1010"), ("wrong propensity model", "0110"), ("wrong prognostic model", "1001")];

    public override string Name => "paper-designs";

    protected override string Title => "The defaults on the papers' designs";

    protected override string Description => """
        The designs are those of [Yang and Zhang](double-score.md) with moderate scores,
        [Lin, Ni and Lu](restricted-mean.md) with β = −0.8 and a fifth censored, and the first population of
        [Lee, Yang and Rui](survey.md). The design of Wang et al. has [a page of its own](overlap.md).
        """;

    public override IEnumerable<Scenario> Scenarios() => [DoubleScore(), RestrictedMean(), Survey()];

    private static Scenario DoubleScore()
    {
        var design = new DoubleScoreDesign(DoubleScoreStudy.OutcomeSlopes);
        IEnumerable<Method> Effects(string name, Adjustment adjustment, string digits)
        {
            Study Adjust(Study study) => DoubleScoreStudy.WithModels(study, digits).WithAdjustment(adjustment);
            yield return new($"{name}; mean", Samples, 0, (study, data) =>
                Adjust(study).MeanDifference("y").Fit(data).Difference);
            yield return new($"{name}; quantile", Samples, design.QuantileEffect, (study, data) =>
                Adjust(study).QuantileDifference("y", DoubleScoreDesign.Probability).Fit(data).Differences[0]);
        }

        return new Scenario("Yang and Zhang", draws => design.Draw(draws, extreme: false),
        [
            .. ModelSets.SelectMany(set => Effects($"double score, {set.Name}", Adjustment.DoubleScore(5), set.Digits)),
            .. ModelSets.SelectMany(
                set => Effects($"augmented weighting, {set.Name}", Adjustment.AugmentedWeighting(), set.Digits)),
        ]);
    }

    private static Scenario RestrictedMean()
    {
        const double CensoringRate = 0.00421;
        var design = new RestrictedMeanDesign(true, -0.8);
        Method After(string name, Adjustment adjustment) => new(name, Samples, design.Att, (study, data) =>
            RestrictedMeanStudy.ForTreated(study, adjustment)
                .RestrictedMean("time", "status", RestrictedMeanDesign.Tau)
                .Fit(data).Difference);

        return new Scenario(
            "Lin, Ni and Lu",
            draws => design.Draw(draws, CensoringRate),
            [After("pairs", Adjustment.OptimalPairs()), After("weighting", Adjustment.Weighting())]);
    }

    private static Scenario Survey()
    {
        var population = new SurveyPopulation(new Draws("POP1 population", 0), 0.35, 0.25);
        Method After(string name, Adjustment adjustment) => new(name, Samples, population.Att, (study, data) => study
            .WithPropensity(string.Join(" + ", SurveyPopulation.Covariates))
            .WithSurvey(SurveyStudy.Design)
            .WithAdjustment(adjustment)
            .WithEstimand(Estimand.Att)
            .MeanDifference("y")
            .Fit(data).Difference);

        return new Scenario(
            "Lee, Yang and Rui",
            population.Draw,
            [After("pairs", Adjustment.GreedyPairs()), After("weighting", Adjustment.Weighting())]);
    }
}
