namespace PropensityMatching;

// A prognostic model as a value.
public sealed partial class PrognosticModel : ISetting
{
    /// <summary>Whether the other is the same model with the same options.</summary>
    public override bool Equals(object? obj) => StoredSetting.AreEqual(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => StoredSetting.HashOf(this);

    Options ISetting.Declare(StoredSetting stored)
    {
        Options<PrognosticModel> options = stored.Declare(this, Learning?.Kind ?? Kind.ToString());
        if (Formula is null)
        {
            return options.Given("TreatedColumn", ValueColumns[1]).Given("ControlColumn", ValueColumns[0]);
        }

        options =
            FollowUp is null ? options.Given("Outcome", Responses[0]) : options.GivenPart(nameof(FollowUp), FollowUp);
        options = options.Given(nameof(Formula), Formula.Text);
        return Learning?.Declare(options, (old, change) => old.With(change(old.Learning!))) ?? options;
    }

    internal static PrognosticModel Create(StoredSetting stored)
    {
        string Outcome() => stored.Text(nameof(Outcome));
        string Terms() => stored.Text(nameof(Formula));
        FollowUp Followed() => stored.Part(nameof(FollowUp), FollowUp.Create);
        return stored.ByKind<PrognosticModel>(new()
        {
            [nameof(Linear)] = () => Linear(Outcome(), Terms()),
            [nameof(LogLinear)] = () => LogLinear(Outcome(), Terms()),
            [nameof(Logistic)] = () => Logistic(Outcome(), Terms()),
            [nameof(Probit)] = () => Probit(Outcome(), Terms()),
            [nameof(Cox)] = () => Cox(Followed(), Terms()),
            [nameof(Known)] = () => Known(stored.Text("TreatedColumn"), stored.Text("ControlColumn")),
            [nameof(Lasso)] = () =>
                stored.Has(nameof(FollowUp)) ? Lasso(Followed(), Terms()) : Lasso(Outcome(), Terms()),
            [nameof(Flexible)] = () =>
                stored.Has(nameof(FollowUp)) ? Flexible(Followed(), Terms()) : Flexible(Outcome(), Terms()),
        });
    }
}
