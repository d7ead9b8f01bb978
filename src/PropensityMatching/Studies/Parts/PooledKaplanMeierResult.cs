using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// The curve of all rows, or of one of its <see cref="Groups"/>, pooled over completed data sets by Rubin's rules. It
/// is immutable and equal by value.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public sealed record PooledKaplanMeierResult
{
    internal PooledKaplanMeierResult(KaplanMeierResult[] results, string method, IEnumerable<StudyWarning> warnings)
    {
        Results = ValueList.Of(results);
        ImputationMethod = method;
        KaplanMeierResult[][] byLevel =
            [.. results.SelectMany(result => result.Groups).GroupBy(group => group.Level, (_, same) => same.ToArray())];
        if (Array.Find(byLevel, same => same.Length < results.Length) is [KaplanMeierResult partial, ..])
        {
            throw new StudyDataException(
                $"The group {Wording.Quote(partial.Level!)} is not in every completed data set. Merge it into another.",
                partial.By);
        }

        Groups = ValueList.Of(byLevel.Select(same => new PooledKaplanMeierResult(same, method, [])));
        Median = Quantile(0.5);
        LogRankPValue =
            results[0].LogRank is null ? null : PooledPValue([.. results.Select(result => result.LogRank!)]);
        Warnings = ValueList.Of([.. warnings, .. PooledWarnings.Of([.. results.Select(result => result.Warnings)])]);
    }

    /// <summary>The estimator in words.</summary>
    public string Model => Results[0].Model;

    /// <summary>How the data sets were made.</summary>
    public string ImputationMethod { get; }

    /// <inheritdoc cref="KaplanMeierResult.Level"/>
    public string? Level => Results[0].Level;

    /// <inheritdoc cref="KaplanMeierResult.Label"/>
    public string Label => Results[0].Label;

    /// <summary>The level of the intervals.</summary>
    public double ConfidenceLevel => Results[0].ConfidenceLevel;

    /// <summary>The median time to the event. See <see cref="Quantile"/>.</summary>
    public Effect Median { get; }

    /// <inheritdoc cref="KaplanMeierResult.Groups"/>
    public IReadOnlyList<PooledKaplanMeierResult> Groups { get; }

    /// <summary>The p-value of the pooled log-rank tests; null without two groups.</summary>
    public double? LogRankPValue { get; }

    /// <summary>What a reader should know.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    /// <summary>The curves of each data set.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<KaplanMeierResult> Results { get; }

    /// <inheritdoc cref="KaplanMeierResult.Summary"/>
    [JsonIgnore, IgnoreDataMember]
    public ResultSummary Summary => Results[0].Summary with
    {
        Effects = [Median, .. Groups.Select(group => group.Results[0].AsOfGroup(group.Median))],
        LogRankPValue = LogRankPValue,
        Warnings = Warnings,
        ImputationMethod = ImputationMethod,
    };

    /// <summary>The pooled curve at a time, with limits on the log-log scale.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The time is negative, or past follow-up in any data set.
    /// </exception>
    public SurvivalPoint At(double time)
    {
        static Effect AsEffect(SurvivalPoint point) =>
            SurvivalRules.WithoutInterval("Survival", "", point.Survival) with { StandardError = point.StandardError };

        Effect pooled = Pool(result => AsEffect(result.Curve.At(time)));
        double critical = WaldInterval.CriticalValue((1 - ConfidenceLevel) / 2, pooled.DegreesOfFreedom);
        return SurvivalPoint.Of(time, pooled.Estimate, pooled.StandardError * pooled.StandardError, critical);
    }

    /// <summary>
    /// The time by which a share of the rows has had the event, with a Wald interval; NaN unless every data set's risk
    /// reaches it.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The probability is not above 0 and below 1.</exception>
    public Effect Quantile(double probability) => Pool(result => result.Quantile(probability));

    /// <inheritdoc cref="KaplanMeierResult.RestrictedMean"/>
    public Effect RestrictedMean(double tau) => Pool(result => result.RestrictedMean(tau));

    /// <summary>The medians, the test and the warnings, as aligned text.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            $"{Model}\nPooled by Rubin's rules over {ImputationMethod}",
            KaplanMeierResult.TabulateMedians(
                Groups.Prepend(this).Select(line => (line.Level, line.Median)), ConfidenceLevel),
            LogRankPValue is double value ? $"{Results[0].LogRank!.Name}: p = {Phrases.Number(value)}" : null,
            .. Warnings.Select(warning => $"Warning {warning}"),
        ];
        return string.Join("\n\n", parts.OfType<string>());
    }

    // The rule D₂ for m chi-square statistics d on k degrees of freedom, with r = (1 + 1/m) × the variance of √d.
    private static double PooledPValue(ChiSquareTest[] tests)
    {
        if (Array.Exists(tests, test => double.IsNaN(test.Statistic)))
        {
            return double.NaN;
        }

        double m = tests.Length;
        int k = tests.Max(test => test.DegreesOfFreedom);
        double mean = tests.Average(test => test.Statistic);
        double meanRoot = tests.Average(test => Math.Sqrt(test.Statistic));
        double r = (1 + (1 / m)) * tests.Sum(test => Math.Pow(Math.Sqrt(test.Statistic) - meanRoot, 2)) / (m - 1);
        double statistic = Math.Max(0, ((mean / k) - (r * (m + 1) / (m - 1))) / (1 + r));
        return Distributions.FUpperTail(statistic, k, Math.Pow(k, -3 / m) * (m - 1) * Math.Pow(1 + (1 / r), 2));
    }

    private Effect Pool(Func<KaplanMeierResult, Effect> read) =>
        CompletedParts.Pool([.. Results.Select(read)], ConfidenceLevel).Effect;
}
