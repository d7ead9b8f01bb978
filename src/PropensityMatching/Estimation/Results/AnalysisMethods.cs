using System.Reflection;

namespace PropensityMatching;

/// <summary>How a result was made: what a methods section states, and what it takes to repeat it.</summary>
/// <remarks>The descriptions are for people, and their wording may change between releases.</remarks>
public sealed class AnalysisMethods
{
    private static readonly string LibraryVersion = typeof(AnalysisMethods)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion.Split('+')[0];

    internal AnalysisMethods(Analysis analysis, string effect)
    {
        (EstimatorSettings settings, StudySettings study) = (analysis.Settings, analysis.Settings.Study);
        static IReadOnlyList<string> Describe(object[] models) => [.. models.Select(model => $"{model}")];
        Effect = effect;
        PropensityModels = Describe(study.UsedPropensity);
        PrognosticModels = Describe(study.UsedPrognostic);
        Adjustment = settings.Averaging == Averaging.BiasCorrected
            ? $"{study.Adjustment}, bias corrected with degree {study.Traits.CorrectionDegree}"
            : study.Adjustment.ToString();
        Adjustment += study.DescribeRowWeights();
        (Survey, Variance) = (study.Survey?.ToString(), analysis.Variance.ToString());
        (ConfidenceLevel, Alternative, Seed) = (settings.ConfidenceLevel, settings.Alternative, study.Seed);
        References = ReferencesOf(settings.Combination, analysis.Variance);
    }

    /// <summary>The effect and its outcome.</summary>
    public string Effect { get; }

    /// <summary>The propensity models that the adjustment used.</summary>
    public IReadOnlyList<string> PropensityModels { get; }

    /// <summary>The prognostic models that the adjustment used.</summary>
    public IReadOnlyList<string> PrognosticModels { get; }

    /// <summary>The adjustment and its options.</summary>
    public string Adjustment { get; }

    /// <summary>The survey design; null if there is none.</summary>
    public string? Survey { get; }

    /// <summary>The variance method, whether stated or chosen by default.</summary>
    public string Variance { get; }

    /// <summary>The level of the intervals.</summary>
    public double ConfidenceLevel { get; }

    /// <summary>The side of the comparisons' intervals and tests.</summary>
    public Alternative Alternative { get; }

    /// <summary>The seed.</summary>
    public int Seed { get; }

    /// <summary>The version of this library.</summary>
    public string Version { get; } = LibraryVersion;

    /// <summary>The papers to cite for these methods.</summary>
    public IReadOnlyList<string> References { get; }

    private static IReadOnlyList<string> ReferencesOf(Combination combination, VarianceMethod variance)
    {
        string?[] references =
        [
            combination.Adjustment.Propensity == ModelNeed.None ? null : Citations.RosenbaumRubin,
            combination.Effect.Reference(combination.Adjustment),
            combination.Adjustment.Reference,
            combination.IsCohort ? null : Citations.Lee,
            variance.ReferenceFor(combination),
        ];
        return [.. references.OfType<string>().Distinct()];
    }
}
