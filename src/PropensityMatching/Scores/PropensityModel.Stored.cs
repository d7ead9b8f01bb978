namespace PropensityMatching;

// A propensity model as a value.
public sealed partial class PropensityModel : ISetting
{
    /// <summary>Whether the other is the same model with the same options.</summary>
    public override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => StoredSetting.HashOf(this);

    Options ISetting.Declare(StoredSetting stored)
    {
        Options<PropensityModel> options = stored.Declare(this, Learning?.Kind ?? Kind.ToString())
            .Given(nameof(Formula), Formula?.Text)
            .Given("Column", GivenScores);
        return Learning?.Declare(options, (old, change) => new(change(old.Learning!))) ?? options;
    }

    internal static PropensityModel Create(StoredSetting stored)
    {
        string Terms() => stored.Text(nameof(Formula));
        return stored.ByKind<PropensityModel>(new()
        {
            [nameof(Logistic)] = () => Logistic(Terms()),
            [nameof(Probit)] = () => Probit(Terms()),
            [nameof(Known)] = () => Known(stored.Text("Column")),
            [nameof(Lasso)] = () => Lasso(Terms()),
            [nameof(Flexible)] = () => Flexible(Terms()),
        });
    }
}
