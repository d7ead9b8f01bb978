using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// One analysis within each level of a column, with the test that the main effect is the same in all. It is immutable,
/// safe to share between threads, and equal by value.
/// </summary>
/// <typeparam name="TResult">The estimator's result, or <see cref="PooledResult"/> after imputation.</typeparam>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public sealed record SubgroupResult<TResult>
    where TResult : class
{
    private readonly Deferred<ResultText> _text;

    internal SubgroupResult(
        string by,
        string[] levels,
        TResult[] results,
        LevelFit[] fits,
        SubgroupFailure[] failures,
        InteractionTest test,
        IEnumerable<StudyWarning> warnings)
    {
        Estimand = fits[0].Fits[0].Estimand;
        Methods = fits[0].Fits[0].Methods;
        ImputationMethod = fits[0].ImputationMethod;
        By = by;
        Levels = ValueList.Of(levels);
        Results = ValueList.Of(results);
        Effects = ValueList.Of(fits.Select(fit => fit.Main));
        Failures = ValueList.Of(failures);
        InteractionStatistic = test.Statistic;
        InteractionPValue = test.PValue;
        Warnings = ValueList.Of(warnings.Distinct());
        _text = new(() => LayOut(fits));
    }

    /// <inheritdoc cref="ResultSummary.FormatVersion"/>
    public int FormatVersion { get; } = ResultSummary.LatestFormat;

    /// <summary>The population, within each level, in which the effect was estimated.</summary>
    public Estimand Estimand { get; }

    /// <summary>The methods by which each level was analysed.</summary>
    public AnalysisMethods Methods { get; }

    /// <summary>How the data sets were completed; null without imputation.</summary>
    public string? ImputationMethod { get; }

    /// <summary>The column of levels.</summary>
    public string By { get; }

    /// <summary>The levels that were fitted, in the column's order. The others are in <see cref="Failures"/>.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>The result in each of the <see cref="Levels"/>. Its sample refers to that level's rows.</summary>
    public IReadOnlyList<TResult> Results { get; }

    /// <summary>The main effect in each of the <see cref="Levels"/>.</summary>
    public IReadOnlyList<Effect> Effects { get; }

    /// <summary>The levels that could not be fitted, each with its reason.</summary>
    public IReadOnlyList<SubgroupFailure> Failures { get; }

    /// <summary>Wald's statistic for one main effect in all the levels fitted; ratios count as logarithms.</summary>
    public double InteractionStatistic { get; }

    /// <summary>Its p-value, which is never one-sided; NaN if there is no test, and a warning then says why.</summary>
    public double InteractionPValue { get; }

    /// <summary>What a reader should know, each level's own warnings included.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    /// <summary>The levels' main effects and their test as plain values, which go to JSON and back.</summary>
    [JsonIgnore, IgnoreDataMember]
    public ResultSummary Summary => new()
    {
        Estimand = Estimand,
        Methods = Methods,
        Effects = Effects,
        Warnings = Warnings,
        ImputationMethod = ImputationMethod,
        By = By,
        Levels = Levels,
        InteractionPValue = InteractionPValue,
    };

    /// <summary>The methods, each level's main effect, the test and the warnings, as aligned text.</summary>
    public override string ToString() => _text.Value.ToText();

    /// <summary>The methods, each level's main effect, the test and the warnings, as Markdown.</summary>
    public string ToMarkdown() => _text.Value.ToMarkdown();

    private ResultText LayOut(LevelFit[] fits)
    {
        EffectResult first = fits[0].Fits[0];
        var table = new TextTable([By, "Treated", "Control", .. ResultText.Headings(first.Methods)]);
        foreach ((string level, LevelFit fit) in Levels.Zip(fits))
        {
            string MeanRows(Func<AdjustedSample, ArmSummary> arm) =>
                Phrases.Count((long)Math.Round(fit.Fits.Average(result => arm(result.Sample).RowCount)));
            string treated = MeanRows(sample => sample.Treated);
            string control = MeanRows(sample => sample.Control);
            table.Add([level, treated, control, .. ResultText.Cells(fit.Main)]);
        }

        List<(string, string)> facts =
        [
            .. ResultText.FactsOf(first.Methods),
            .. ResultText.EventFacts(fits.Select(fit => fit.Fits[0])),
            ("Estimate", Effects[0].Name),
        ];
        if (ImputationMethod is string imputation)
        {
            facts.Insert(0, ("Imputation", imputation));
        }

        facts.Add(("Interaction", double.IsNaN(InteractionPValue)
            ? "not tested"
            : $"Wald test, p {(InteractionPValue < 0.001 ? "" : "= ")}{ResultText.PValue(InteractionPValue)}"));
        return new ResultText($"{ResultText.TitleOf(first)}, by {By}", [.. facts], [table], Warnings);
    }
}
