using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The comparisons of several arms in one target population. It is immutable, safe to share between threads, and equal
/// by value. Its JSON has no row of the data, and opens as a <see cref="ResultSummary"/>.
/// </summary>
/// <typeparam name="TResult">The estimator's result, or <see cref="PooledResult"/> after imputation.</typeparam>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public sealed partial record ArmsResult<TResult>
    where TResult : class
{
    private readonly Deferred<Sources> _sources;
    private readonly Deferred<BalanceTable> _balance;

    internal ArmsResult(TreatmentArms arms, TResult[] results, PairFit[] fits, Func<ArmPair, TResult> compare)
    {
        ArmPair[] pairs = arms.Pairs;
        var sources = new Sources(arms, fits, new(pairs.Zip(results, KeyValuePair.Create)), compare);
        _sources = new(() => sources);
        _balance = new(() => LargestImbalance.Of(Array.ConvertAll(fits, fit => fit.Balance())));

        EffectResult first = fits[0].Fits[0];
        Estimand = first.Estimand;
        TargetArm = arms.Target;
        Methods = first.Methods;
        ImputationMethod = fits[0].ImputationMethod;
        Treatment = first.Sample.Treatment;
        Pairs = ValueList.Of(pairs);
        Results = ValueList.Of(results);
        Effects = ValueList.Of(fits.Select(fit => fit.Effects[0]));

        IEnumerable<PairFit> withReference = fits.Take(arms.Values.Length - 1);
        Arms =
            ValueList.Of(withReference.Select(fit => fit.ArmAt(Cohort.Treated)).Prepend(fits[0].ArmAt(Cohort.Control)));
        OverallPValue = ContrastsOf(Effects[0].Key).OverallPValue();
        Warnings = ValueList.Of(GatherWarnings(pairs, fits));
    }

    /// <inheritdoc cref="ResultSummary.FormatVersion"/>
    public int FormatVersion { get; } = ResultSummary.LatestFormat;

    /// <summary>The population in which every pair is compared.</summary>
    public Estimand Estimand { get; }

    /// <summary>The arm that is that population under the ATT, or the ATC; otherwise null.</summary>
    public string? TargetArm { get; }

    /// <summary>The methods by which each pair was compared.</summary>
    public AnalysisMethods Methods { get; }

    /// <summary>How the data sets were completed; null without imputation.</summary>
    public string? ImputationMethod { get; }

    /// <summary>The treatment column.</summary>
    public string Treatment { get; }

    /// <summary>The arms: the reference, and then the others in the column's order.</summary>
    public IReadOnlyList<StudyArm> Arms { get; }

    /// <summary>Every pair once, those with the reference first.</summary>
    public IReadOnlyList<ArmPair> Pairs { get; }

    /// <summary>The result of each of the <see cref="Pairs"/>.</summary>
    public IReadOnlyList<TResult> Results { get; }

    /// <summary>The main effect in each of the <see cref="Pairs"/>, with an interval that holds for it alone.</summary>
    public IReadOnlyList<Effect> Effects { get; }

    /// <summary>The p-value against one value of the main effect in all arms. It is never one-sided.</summary>
    public double OverallPValue { get; }

    /// <summary>
    /// Each covariate's worst balance over the pairs. The two means are those of the pair that differs most, the higher
    /// as the treated, and a variance ratio is the larger over the smaller.
    /// </summary>
    public BalanceTable Balance => _balance.Value;

    /// <summary>What a reader should know, each pair's own warnings included.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    /// <summary>The arms, the pairs' main effects and the test as plain values, which go to JSON and back.</summary>
    [JsonIgnore, IgnoreDataMember]
    public ResultSummary Summary => new()
    {
        Estimand = Estimand,
        TargetArm = TargetArm,
        Methods = Methods,
        ImputationMethod = ImputationMethod,
        Arms = Arms,
        Pairs = Pairs,
        Effects = Effects,
        OverallPValue = OverallPValue,
        Warnings = Warnings,
    };

    internal PairFit[] Fits => _sources.Value.Fits;

    /// <summary>
    /// The first arm against the second, as an ordinary result in which they are the treated and the control. The
    /// reverse of one of the <see cref="Pairs"/> is fitted when it is first asked for.
    /// </summary>
    /// <exception cref="ArgumentException">There is no such arm, or the two are the same.</exception>
    public TResult Between(string first, string second)
    {
        var pair = new ArmPair { First = ArmNamed(first, nameof(first)), Second = ArmNamed(second, nameof(second)) };
        return pair.First != pair.Second
            ? _sources.Value.Results.GetOrAdd(pair, _sources.Value.Compare)
            : throw new ArgumentException($"Both arms are {Wording.Quote(pair.First)}.", nameof(second));
    }

    /// <summary>The <see cref="Effects"/>, with limits and p-values that hold for all pairs at once.</summary>
    public IReadOnlyList<Effect> Simultaneous() => Simultaneous(Effects[0].Key);

    /// <summary>Any effect in each of the <see cref="Pairs"/>, with limits and p-values that hold at once.</summary>
    /// <param name="key">The <see cref="Effect.Key"/> of a comparison, such as "Ratio@365".</param>
    /// <exception cref="ArgumentException">Some pair has no such comparison.</exception>
    public IReadOnlyList<Effect> Simultaneous(string key) => ValueList.Of(ContrastsOf(key).Simultaneous());

    /// <summary>The slope of the main effect along ordered arms, whose p-value is the test for trend.</summary>
    /// <param name="order">
    /// Two or more arms from the lowest to the highest, a step apart. With none, the treatment's values are doses, and
    /// the slope is for one unit of them.
    /// </param>
    /// <exception cref="ArgumentException">An arm is unknown or repeated, or the values are not numbers.</exception>
    public Effect Trend(params string[] order)
    {
        string[] steps = Array.ConvertAll(Require.NotNull(order), name => ArmNamed(name, nameof(order)));
        if (steps.Length == 1 || steps.Distinct().Count() < steps.Length)
        {
            throw new ArgumentException("Name two or more arms, each once.", nameof(order));
        }

        double? DoseOf(string arm) =>
            steps.Length > 0 ? (steps.Contains(arm) ? Array.IndexOf(steps, arm) : null)
            : double.TryParse(arm, CultureInfo.InvariantCulture, out double dose) && double.IsFinite(dose) ? dose
            : throw new ArgumentException($"{Wording.Quote(arm)} is no dose. Name the arms in order.", nameof(order));

        string name = $"{Effects[0].Name} per {(steps.Length > 0 ? "step" : $"unit of {Treatment}")}";
        return ContrastsOf(Effects[0].Key).Trend(Array.ConvertAll(_sources.Value.Arms.Values, DoseOf), name);
    }

    /// <summary>The methods, the arms, the pairs, the test and the warnings, as aligned text.</summary>
    public override string ToString() => LayOut().ToText();

    /// <summary>The methods, the arms, the pairs, the test and the warnings, as Markdown.</summary>
    public string ToMarkdown() => LayOut().ToMarkdown();

    // A warning that several pairs give word for word is about the data, or names its arm.
    private static IEnumerable<StudyWarning> GatherWarnings(ArmPair[] pairs, PairFit[] fits) =>
        from place in Enumerable.Range(0, pairs.Length)
        from warning in fits[place].Warnings
        group pairs[place] by warning into alike
        select pairs.Length == 1 || alike.Count() > 1
            ? alike.Key
            : new StudyWarning(alike.Key.Code, $"{alike.First().AsArms}: {alike.Key.Message}");

    private string ArmNamed(string name, string parameter) =>
        _sources.Value.Arms.Find(name ?? throw new ArgumentNullException(parameter))
        ?? throw new ArgumentException(
            $"There is no arm {Wording.Quote(name)}. The arms are {Phrases.Names(_sources.Value.Arms.Values)}.",
            parameter);

    private ArmContrasts ContrastsOf(string key)
    {
        static IEnumerable<Effect> Comparisons(PairFit fit) => fit.Effects.Where(own => !EffectKeys.IsOfArm(own.Key));
        Effect EffectIn(PairFit fit) =>
            Comparisons(fit).FirstOrDefault(effect => effect.Key == key)
            ?? throw new ArgumentException(
                $"Not every pair has a comparison with the key '{key}'. One has only "
                    + $"{string.Join(", ", Comparisons(fit).Select(effect => effect.Key))}.",
                nameof(key));

        string[] values = _sources.Value.Arms.Values;
        return new ArmContrasts(
            Array.ConvertAll(Fits, EffectIn),
            [.. Pairs.Select(pair => (Array.IndexOf(values, pair.First), Array.IndexOf(values, pair.Second)))],
            Methods);
    }

    private ResultText LayOut()
    {
        var arms = new TextTable([Treatment, "Rows", "Effective size", .. Arms[0].Effects.Select(own => own.Name)]);
        foreach (StudyArm arm in Arms)
        {
            string size = Phrases.Fixed(arm.Size.EffectiveSize, 1);
            arms.Add([arm.Size.Value, Phrases.Count(arm.Size.RowCount), size, .. arm.Effects.Select(own => $"{own}")]);
        }

        var pairs = new TextTable([Effects[0].Name, .. ResultText.Headings(Methods)]);
        foreach ((ArmPair pair, Effect effect) in Pairs.Zip(Effects))
        {
            pairs.Add([pair.ToString(), .. ResultText.Cells(effect)]);
        }

        List<(string, string)> facts = [.. ResultText.FactsOf(Methods)];
        if (ImputationMethod is string imputation)
        {
            facts.Insert(0, ("Imputation", imputation));
        }

        facts.Add(("Overall test", double.IsNaN(OverallPValue)
            ? "not tested"
            : $"p {(OverallPValue < 0.001 ? "" : "= ")}{ResultText.PValue(OverallPValue)}, of the effect below"));
        string title = $"{ResultText.TitleOf(Fits[0].Fits[0])}, by {Treatment}";
        return new ResultText(title, [.. facts], [arms, pairs], Warnings);
    }

    private sealed record Sources(
        TreatmentArms Arms,
        PairFit[] Fits,
        ConcurrentDictionary<ArmPair, TResult> Results,
        Func<ArmPair, TResult> Compare);
}
