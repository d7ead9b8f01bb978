namespace PropensityMatching;

/// <summary>See <see cref="Adjustment.PrognosticScore"/>.</summary>
public sealed class PrognosticScoreAdjustment : ReplacementMatching<PrognosticScoreAdjustment>
{
    private static readonly AdjustmentTraits Declared = new(nameof(PrognosticScore))
    {
        Prognostic = ModelNeed.AtLeastOne,
        Averaging = Averaging.BiasCorrected,
        CorrectsSurvival = false,
        AimsAtBalance = false,
    };

    internal PrognosticScoreAdjustment(int matches)
        : base(Declared, matches)
    {
    }

    internal override double[][] MatchingVariables(Cohort cohort, ScoreSet scores, int arm) =>
        Array.ConvertAll(scores.Prognostic[arm], fit => fit.Scores);

    private protected override IEnumerable<string?> Describe() =>
        [DescribeMatching("on the prognostic scores"), DescribeExact()];
}
