namespace PropensityMatching;

// An estimator as a value.
public abstract partial class Estimator<TSelf, TResult> : IEquatable<TSelf>, ISetting
{
    /// <summary>Whether two estimators state the same.</summary>
    public static bool operator ==(Estimator<TSelf, TResult>? left, Estimator<TSelf, TResult>? right) =>
        Equals(left, right);

    /// <summary>Whether two estimators differ in any setting.</summary>
    public static bool operator !=(Estimator<TSelf, TResult>? left, Estimator<TSelf, TResult>? right) =>
        !Equals(left, right);

    /// <summary>Whether the other has an equal study, and the same effect and options.</summary>
    public bool Equals(TSelf? other) => StoredSetting.AreEqual(this, other);

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => StoredSetting.HashOf(this);

    Options ISetting.Declare(StoredSetting stored) =>
        Declare(stored.Declare((TSelf)this, Settings.Combination.Effect.Name))
            .GivenPart(
                Study.Traits.FollowsClones ? Study.Traits.Name : nameof(Study),
                Study.Traits.FollowsClones ? Study.Adjustment : Study)
            .Part("Variance", Settings.Variance, VarianceMethod.Create, (old, method) => old.WithVariance(method))
            .Number("ConfidenceLevel", Settings.ConfidenceLevel, (old, level) => old.WithConfidenceLevel(level))
            .Choice<Alternative>("Alternative", Settings.Alternative, (old, side) => old.WithAlternative(side));

    /// <summary>Declares the effect's own arguments and options.</summary>
    private protected abstract Options<TSelf> Declare(Options<TSelf> options);
}
