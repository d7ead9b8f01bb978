using System.Text.Json.Nodes;

namespace PropensityMatching;

// A fitted model as plain values, without its scores, which are of the data's rows.
public sealed partial class FittedPropensity : ISetting
{
    private FittedPropensity(
        PropensityModel model,
        double? penalty,
        IReadOnlyList<Coefficient> coefficients,
        IReadOnlyList<StudyWarning> warnings,
        ScorePredictor? predictor)
    {
        Model = model;
        Scores = [];
        Penalty = penalty;
        _coefficients = new(coefficients);
        _warnings = new(warnings);
        _predictor = new(predictor);
    }

    private FittedPropensity(FittedPropensity opened)
        : this(opened.Model, opened.Penalty, opened.Coefficients, opened.Warnings, opened._predictor.Value) { }

    internal static FittedPropensity Create(StoredSetting stored) =>
        new(
            stored.Part(nameof(Model), PropensityModel.Create),
            stored.Has(nameof(Penalty)) ? stored.Number(nameof(Penalty)) : null,
            [.. stored.Parts(nameof(Coefficients), StoredCoefficient.Create).Select(each => each.Value)],
            [.. stored.Parts(nameof(Warnings), StoredWarning.Create).Select(each => each.Value)],
            stored.Has("Predictor") ? stored.Part("Predictor", ScorePredictor.Create) : null);

    Options ISetting.Declare(StoredSetting stored) =>
        stored.Declare(this)
            .GivenPart(nameof(Model), Model)
            .Given(nameof(Penalty), Penalty)
            .Given(
                nameof(Coefficients), (JsonNode)stored.ListOf(Coefficients.Select(each => new StoredCoefficient(each))))
            .Given(nameof(Warnings), (JsonNode)stored.ListOf(Warnings.Select(each => new StoredWarning(each))))
            .GivenPart("Predictor", _predictor.Value);

    private sealed record StoredCoefficient(Coefficient Value) : ISetting
    {
        public static StoredCoefficient Create(StoredSetting stored) =>
            new(new Coefficient(stored.Text("Name"), stored.AnyNumber("Estimate"), stored.AnyNumber("StandardError")));

        public Options Declare(StoredSetting stored) =>
            stored.Declare(this)
                .Given("Name", Value.Name)
                .Given("Estimate", StoredSetting.NodeOf(Value.Estimate))
                .Given("StandardError", StoredSetting.NodeOf(Value.StandardError));
    }

    private sealed record StoredWarning(StudyWarning Value) : ISetting
    {
        public static StoredWarning Create(StoredSetting stored) =>
            new(new StudyWarning(stored.Choice<WarningCode>("Code"), stored.Text("Message")));

        public Options Declare(StoredSetting stored) =>
            stored.Declare(this).Given("Code", Value.Code.ToString()).Given("Message", Value.Message);
    }
}
