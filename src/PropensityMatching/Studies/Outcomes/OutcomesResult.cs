using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The effects of one treatment on many outcomes, in one adjusted sample. It is immutable, equal by value, holds none
/// of the data, and goes to JSON and back.
/// </summary>
[TypeFormatterSource]
public sealed record OutcomesResult
{
    /// <summary>The population in which the effects were estimated.</summary>
    public Estimand Estimand { get; init; }

    /// <summary>The methods of the first outcome that was fitted.</summary>
    public AnalysisMethods Methods { get; init; } = new();

    /// <summary>How a table of events was read, in words; null if the outcomes are columns.</summary>
    public string? Events { get; init; }

    /// <summary>Every outcome in the order given, those that failed included.</summary>
    [JsonRequired]
    public IReadOnlyList<FittedOutcome> Outcomes { get; init => field = ValueList.Of(value); } =
        ValueList.Of<FittedOutcome>([]);

    /// <summary>The sample's warnings, and one for each kind that the outcomes have, which names them.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; init => field = ValueList.Of(value); } =
        ValueList.Of<StudyWarning>([]);

    /// <summary>The outcome of this name.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public FittedOutcome Of(string name) =>
        Outcomes.FirstOrDefault(outcome => outcome.Name == name) ?? throw new ArgumentException(
            $"No outcome is named {Wording.Quote(Require.NotNull(name))}. They are "
                + $"{Phrases.Names(Outcomes.Select(outcome => outcome.Name))}.",
            nameof(name));

    /// <summary>
    /// The bias that some of the outcomes show as negative controls. It takes each one's
    /// <see cref="FittedOutcome.Ratio"/> if they have ratios, and otherwise its main effect.
    /// </summary>
    /// <param name="negativeControls">The outcomes that treatment cannot affect; none for all.</param>
    /// <exception cref="ArgumentException">A name is unknown or repeated, or the effects' scales differ.</exception>
    /// <exception cref="EstimationException">Fewer than five controls can be used.</exception>
    public EmpiricalNull FitNull(params string[] negativeControls)
    {
        FittedOutcome[] controls = Require.NotNull(negativeControls) is []
            ? [.. Outcomes]
            : [.. ManyOutcomes.RequireDistinct(negativeControls, nameof(negativeControls)).Select(Of)];
        bool takesRatios = Array.Exists(controls, control => control.Ratio is not null);
        Effect? EffectOf(FittedOutcome control) => takesRatios ? control.Ratio : MainOf(control);
        ILookup<bool, string> namesIfFitted =
            controls.ToLookup(control => EffectOf(control) is not null, control => control.Name);
        return EmpiricalNull.Fit(
            [.. controls.Select(EffectOf).OfType<Effect>()], [.. namesIfFitted[true]], [.. namesIfFitted[false]]);
    }

    /// <summary>A row for each outcome, with its main effect, its adjusted p-values and any failure.</summary>
    public StudyData ToTable()
    {
        IEnumerable<double> Main(Func<Effect, double> value) =>
            Outcomes.Select(outcome => MainOf(outcome) is Effect main ? value(main) : double.NaN);
        StudyData table = StudyData.Empty
            .WithColumn("outcome", Outcomes.Select(string? (outcome) => outcome.Name))
            .WithColumn("effect", Outcomes.Select(outcome => MainOf(outcome)?.Name))
            .WithColumn("estimate", Main(main => main.Estimate))
            .WithColumn("standard_error", Main(main => main.StandardError))
            .WithColumn("lower", Main(main => main.Lower))
            .WithColumn("upper", Main(main => main.Upper))
            .WithColumn("p", Main(main => main.PValue))
            .WithColumn("p_holm", Outcomes.Select(outcome => outcome.HolmPValue))
            .WithColumn("p_benjamini_hochberg", Outcomes.Select(outcome => outcome.BenjaminiHochbergPValue));
        if (Events is not null)
        {
            table = table
                .WithColumn("treated_events", Outcomes.Select(outcome => (double?)outcome.TreatedEvents))
                .WithColumn("control_events", Outcomes.Select(outcome => (double?)outcome.ControlEvents))
                .WithColumn("earlier_cases", Outcomes.Select(outcome => (double?)outcome.EarlierCases));
        }

        return table.WithColumn("failure", Outcomes.Select(outcome => outcome.Failure));
    }

    /// <summary>The methods, each outcome's main effect and the warnings, as aligned text.</summary>
    public override string ToString() => LayOut().ToText();

    /// <summary>The methods, each outcome's main effect and the warnings, as Markdown.</summary>
    public string ToMarkdown() => LayOut().ToMarkdown();

    internal static Effect? MainOf(FittedOutcome outcome) => outcome.Effects is [Effect main, ..] ? main : null;

    private ResultText LayOut()
    {
        string[] headings = [.. ResultText.Headings(Methods), "Holm", "Benjamini–Hochberg"];
        string[] counted = Events is null ? [] : ["Treated events", "Control events", "Earlier cases"];
        var table = new TextTable(["Outcome", .. counted, .. headings]);
        foreach (FittedOutcome outcome in Outcomes)
        {
            int?[] counts = Events is null ? [] : [outcome.TreatedEvents, outcome.ControlEvents, outcome.EarlierCases];
            string[] cells = MainOf(outcome) is Effect main
                ?
                [
                    .. ResultText.Cells(main),
                    Phrases.PValue(outcome.HolmPValue),
                    Phrases.PValue(outcome.BenjaminiHochbergPValue),
                ]
                : ["not fitted", .. headings.Skip(1).Select(_ => "")];
            table.Add([outcome.Name, .. counts.Select(count => count is int n ? Phrases.Count(n) : ""), .. cells]);
        }

        IEnumerable<string> effects = Outcomes.Select(MainOf).OfType<Effect>().Select(main => main.Name).Distinct();
        (string, string)[] events = Events is null ? [] : [("Outcomes", Events)];
        return new ResultText(
            $"{Estimand.Abbreviation()}: {Phrases.Count(Outcomes.Count, "outcome", "outcomes")}",
            [.. events, .. ResultText.FactsOf(Methods), ("Estimate", Phrases.List(effects))],
            [table],
            Warnings);
    }
}
