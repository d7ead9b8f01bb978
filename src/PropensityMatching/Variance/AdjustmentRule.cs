namespace PropensityMatching;

/// <summary>The effects and estimands that a kind of adjustment serves, and whether it takes a survey design.</summary>
internal sealed record AdjustmentRule(
    AdjustmentKind Kind,
    EffectKind[] Effects,
    Estimand[] Estimands,
    bool TakesSurveys)
{
    public string Name => Kind == AdjustmentKind.Pairs ? "GreedyPairs, OptimalPairs" : Kind.ToString();
}
