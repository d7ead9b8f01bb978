using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The effects of one analysis, pooled over completed data sets by Rubin's rules. It is immutable, safe to share
/// between threads, and equal by value. Its JSON has no row of the data.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public sealed partial record PooledResult
{
    private readonly Deferred<BalanceTable> _balance;

    internal PooledResult(EffectResult[] results, string imputationMethod, IEnumerable<StudyWarning> warnings)
    {
        Results = ValueList.Of(results);
        ImputationMethod = imputationMethod;
        RubinsRules[] rules = RulesFor([.. results.Select(result => result.Effects)]);
        Effects = ValueList.Of(rules.Select(rule => rule.ToEffect(Methods.ConfidenceLevel, Methods.Alternative)));
        FractionsOfMissingInformation = ValueList.Of(rules.Select(rule => rule.MissingInformation));
        Warnings = ValueList.Of([.. warnings, .. PooledWarnings.Of(this)]);
        _balance = new(() => PooledBalance.Of([.. results.Select(result => result.Sample.Balance)]));
    }

    /// <inheritdoc cref="ResultSummary.FormatVersion"/>
    public int FormatVersion { get; } = ResultSummary.LatestFormat;

    /// <summary>The population in which the effect was estimated.</summary>
    public Estimand Estimand => Results[0].Estimand;

    /// <summary>The methods by which each data set was analysed.</summary>
    public AnalysisMethods Methods => Results[0].Methods;

    /// <summary>How the data sets were completed, in words.</summary>
    public string ImputationMethod { get; }

    /// <summary>
    /// The estimator's effects, in its order, with Barnard and Rubin's degrees of freedom. The first is the main one.
    /// </summary>
    public IReadOnlyList<Effect> Effects { get; }

    /// <summary>Those of the main effect.</summary>
    public double DegreesOfFreedom => Effects[0].DegreesOfFreedom;

    /// <summary>The number of replicates that could not be fitted, in all the data sets.</summary>
    public int FailedReplicates => Results.Sum(result => result.FailedReplicates);

    /// <summary>The share of the information about the main effect that the missing values took away.</summary>
    public double FractionOfMissingInformation => FractionsOfMissingInformation[0];

    /// <summary>The same for each of the <see cref="Effects"/>.</summary>
    public IReadOnlyList<double> FractionsOfMissingInformation { get; }

    /// <summary>Each measure of balance, averaged over the data sets.</summary>
    public BalanceTable Balance => _balance.Value;

    /// <summary>The papers to cite, those for pooling included.</summary>
    public IReadOnlyList<string> References =>
        ValueList.Of(
            [.. Methods.References, .. ImputationReferences, PoolingCitations.Rubin, PoolingCitations.BarnardRubin]);

    /// <summary>What a reader should know. A warning of the fits stands once, with the number that gave it.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    /// <summary>The estimator's own result in each data set.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<EffectResult> Results { get; }

    /// <summary>The papers for the imputation; none if the caller made it.</summary>
    internal ValueList<string> ImputationReferences { get; init; } = ValueList.Of<string>([]);

    /// <summary>
    /// The result as plain values, which go to JSON and back. The <see cref="Balance"/> does so itself.
    /// </summary>
    [JsonIgnore, IgnoreDataMember]
    public ResultSummary Summary => new()
    {
        Estimand = Estimand,
        Methods = Methods,
        Effects = Effects,
        DegreesOfFreedom = DegreesOfFreedom,
        FailedReplicates = FailedReplicates,
        Warnings = Warnings,
        EValue = EValue,
        ImputationMethod = ImputationMethod,
        FractionsOfMissingInformation = FractionsOfMissingInformation,
    };

    /// <summary>The methods, the estimates and the warnings, as aligned text.</summary>
    public override string ToString() => LayOut().ToText();

    /// <summary>The methods, the estimates and the warnings, as Markdown.</summary>
    public string ToMarkdown() => LayOut().ToMarkdown();

    // An effect that some data set lacks, such as the ratio of a risk of zero, is left out.
    private static RubinsRules[] RulesFor(IReadOnlyList<Effect>[] byDataSet) =>
    [
        .. byDataSet
            .SelectMany(effects => effects.DistinctBy(effect => effect.Name))
            .GroupBy(effect => effect.Name)
            .Where(same => same.Count() == byDataSet.Length)
            .Select(same => new RubinsRules([.. same])),
    ];

    private ResultText LayOut()
    {
        var table = new TextTable(["", .. ResultText.Headings(Methods), "df", "Missing information"]);
        foreach ((Effect effect, double missing) in Effects.Zip(FractionsOfMissingInformation))
        {
            string freedom = Phrases.Fixed(effect.DegreesOfFreedom, 1);
            table.Add([effect.Name, .. ResultText.Cells(effect), freedom, Phrases.Fixed(missing, 3)]);
        }

        return new ResultText(
            ResultText.TitleOf(Results[0]),
            [
                ("Imputation", ImputationMethod),
                .. ResultText.FactsOf(Methods, "; pooled by Rubin's rules"),
                .. ResultText.EventFacts([Results[0]]),
            ],
            [table],
            Warnings);
    }
}
