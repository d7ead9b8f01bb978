using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>
/// A Cox model, pooled over completed data sets by Rubin's rules. It is immutable and equal by value.
/// </summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[TypeFormatterSource]
public sealed record PooledCoxResult
{
    internal PooledCoxResult(CoxResult[] results, CompletedParts sets)
    {
        Results = ValueList.Of(results);
        ImputationMethod = sets.Method;
        ILookup<string, Effect> byName = results.SelectMany(result => result.Coefficients).ToLookup(term => term.Name);
        (Effect Effect, double MissingInformation)[] pooled =
        [
            .. byName.Where(same => same.Count() == results.Length)
                .Select(same => CompletedParts.Pool([.. same], ConfidenceLevel)),
        ];
        Coefficients = ValueList.Of(pooled.Select(term => term.Effect));
        HazardRatios = ValueList.Of(Coefficients.Select(term => term.Exponentiate(term.Name) with { Key = term.Key }));
        FractionsOfMissingInformation = ValueList.Of(pooled.Select(term => term.MissingInformation));

        List<StudyWarning> warnings =
            [.. sets.Warnings, .. PooledWarnings.Of([.. results.Select(result => result.Warnings)])];
        if (!results.All(result => StoredSetting.AreEqual(result.Predictor!.Design, results[0].Predictor!.Design)))
        {
            warnings.Add(
                WarningCode.DoubtfulImputation,
                "The formula takes levels, knots or a scale from values that were imputed, so those terms differ "
                + "between the data sets. One that some lack is left out, and the others are pooled as if alike. "
                + "State them in the formula, as in ns(x, knots = c(2, 5), Boundary.knots = c(0, 9)).");
        }

        Warnings = ValueList.Of(warnings);
    }

    /// <summary>The model in words.</summary>
    public string Model => Results[0].Model;

    /// <summary>How the data sets were made.</summary>
    public string ImputationMethod { get; }

    /// <summary>The level of the intervals.</summary>
    public double ConfidenceLevel => Results[0].ConfidenceLevel;

    /// <summary>The log hazard ratios, in the formula's order; NaN for a column that any fit dropped.</summary>
    public IReadOnlyList<Effect> Coefficients { get; }

    /// <summary>The hazard ratios, in the same order.</summary>
    public IReadOnlyList<Effect> HazardRatios { get; }

    /// <summary>For each coefficient, the share of its variance that is due to the missing values.</summary>
    public IReadOnlyList<double> FractionsOfMissingInformation { get; }

    /// <summary>What a reader should know.</summary>
    public IReadOnlyList<StudyWarning> Warnings { get; }

    /// <summary>The fit to each data set.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<CoxResult> Results { get; }

    /// <inheritdoc cref="CoxResult.Summary"/>
    [JsonIgnore, IgnoreDataMember]
    public ResultSummary Summary =>
        PartSummary.Of(Model, Results[0].Summary.Methods.Variance, ConfidenceLevel, HazardRatios, Warnings) with
        {
            IsConditional = true,
            ImputationMethod = ImputationMethod,
            FractionsOfMissingInformation = FractionsOfMissingInformation,
        };

    /// <summary>Each row's probability of surviving beyond a time: the mean of the fits' predictions.</summary>
    /// <inheritdoc cref="CoxResult.PredictSurvival" path="/exception"/>
    public IReadOnlyList<double> PredictSurvival(StudyData newRows, double time)
    {
        IReadOnlyList<double>[] byFit = [.. Results.Select(result => result.PredictSurvival(newRows, time))];
        return ValueList.Of(byFit[0].Select((_, row) => byFit.Average(chances => chances[row])));
    }

    /// <summary>The model, its coefficients and the warnings, as aligned text.</summary>
    public override string ToString() =>
        string.Join(
            "\n\n",
            [
                $"{Model}\nPooled by Rubin's rules over {ImputationMethod}",
                CoxResult.Tabulate(Coefficients, HazardRatios, ConfidenceLevel).ToText(),
                .. Warnings.Select(warning => $"Warning {warning}"),
            ]);
}
