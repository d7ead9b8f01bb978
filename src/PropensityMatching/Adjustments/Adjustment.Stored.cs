namespace PropensityMatching;

// An adjustment as a value.
public abstract partial class Adjustment : ISetting
{
    /// <summary>Whether the other is the same adjustment with the same options.</summary>
    public sealed override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => StoredSetting.HashOf(this);

    Options ISetting.Declare(StoredSetting stored) => Declare(stored);

    internal static Adjustment Create(StoredSetting stored)
    {
        int Matches() => stored.Whole(nameof(Matches));
        string Terms() => stored.Text(nameof(Formula));
        return stored.ByKind<Adjustment>(new()
        {
            [nameof(None)] = None,
            [nameof(NearestNeighbor)] = () => NearestNeighbor(Matches()),
            [nameof(CovariateMatching)] = () => CovariateMatching(Terms(), Matches()),
            [nameof(DoubleScore)] = () => DoubleScore(Matches()),
            [nameof(PrognosticScore)] = () => PrognosticScore(Matches()),
            [nameof(GreedyPairs)] = GreedyPairs,
            [nameof(OptimalPairs)] = OptimalPairs,
            [nameof(FullMatching)] = FullMatching,
            [nameof(CoarsenedExact)] = () => CoarsenedExact(Terms()),
            [nameof(KnownWeights)] = () => KnownWeights(stored.Text("Column")),
            [nameof(Stratification)] = () => Stratification(stored.Whole("Strata")),
            [nameof(Weighting)] = Weighting,
            [nameof(EntropyBalancing)] = () => EntropyBalancing(Terms()),
            [nameof(AugmentedWeighting)] = AugmentedWeighting,
            [nameof(MultiplyRobustWeighting)] = MultiplyRobustWeighting,
            [nameof(ScoreRegression)] = ScoreRegression,
            [nameof(OutcomeRegression)] = () => OutcomeRegression(Terms()),
        });
    }

    /// <summary>Declares the arguments of its factory, and its options.</summary>
    private protected virtual Options Declare(StoredSetting stored) =>
        stored.Declare(this, Traits.Name).Given(nameof(Formula), Covariates?.Text);
}
