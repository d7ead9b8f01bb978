namespace PropensityMatching;

// A variance method as a value.
public abstract partial class VarianceMethod : ISetting
{
    /// <summary>Whether the other is the same method with the same options.</summary>
    public sealed override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => StoredSetting.HashOf(this);

    Options ISetting.Declare(StoredSetting stored) => Declare(stored.Given(StoredSetting.Kind, _factory));

    internal static VarianceMethod Create(StoredSetting stored)
    {
        int Replicates() => stored.Whole(nameof(Replicates));
        return stored.ByKind<VarianceMethod>(new()
        {
            [nameof(None)] = None,
            [nameof(Robust)] = Robust,
            [nameof(Linearization)] = Linearization,
            [nameof(ApproximateJackknife)] = ApproximateJackknife,
            [nameof(Asymptotic)] = Asymptotic,
            [nameof(Murray)] = Murray,
            [nameof(Hosmer)] = Hosmer,
            [nameof(Jackknife)] = Jackknife,
            [nameof(ReplicateWeights)] = ReplicateWeights,
            [nameof(DoubleResampling)] = () => DoubleResampling(Replicates()),
            [nameof(TwoStageReplication)] = () => TwoStageReplication(Replicates()),
            [nameof(Bootstrap)] = () => Bootstrap(Replicates()),
            [nameof(SitterBootstrap)] = () => SitterBootstrap(Replicates()),
            [nameof(RaoWuBootstrap)] = () => RaoWuBootstrap(Replicates()),
        });
    }

    /// <summary>Declares the arguments of its factory, and its options.</summary>
    private protected virtual Options Declare(StoredSetting stored) => stored.Declare(this);
}
