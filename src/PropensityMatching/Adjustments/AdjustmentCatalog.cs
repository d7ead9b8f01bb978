namespace PropensityMatching;

/// <summary>
/// The adjustments that a refusal offers in place of the one refused. Nothing else depends on this list.
/// </summary>
internal static class AdjustmentCatalog
{
    public static AdjustmentTraits[] All =>
        [
            Adjustment.None().Traits,
            Adjustment.NearestNeighbor().Traits,
            Adjustment.CovariateMatching("x", 1).Traits,
            Adjustment.DoubleScore(1).Traits,
            Adjustment.PrognosticScore(1).Traits,
            Adjustment.GreedyPairs().Traits,
            Adjustment.OptimalPairs().Traits,
        Adjustment.FullMatching().Traits,
        Adjustment.CoarsenedExact("x").Traits,
            Adjustment.Stratification(5).Traits,
            Adjustment.Weighting().Traits,
            Adjustment.EntropyBalancing("x").Traits,
            Adjustment.AugmentedWeighting().Traits,
            Adjustment.MultiplyRobustWeighting().Traits,
            Adjustment.ScoreRegression().Traits,
            Adjustment.OutcomeRegression("x").Traits,
        Adjustment.KnownWeights("w").Traits,
        ];

    /// <summary>The refusal of an adjustment for something wanted, which names those that serve it.</summary>
    public static InvalidOperationException Refusal(
        AdjustmentTraits refused, string wanted, Func<AdjustmentTraits, bool> serves) =>
        new(
            $"The adjustment {refused.Name} does not go with {wanted}. Valid adjustments for {wanted}: "
                + $"{string.Join(", ", All.Where(serves).Select(other => other.Name))}.");
}
