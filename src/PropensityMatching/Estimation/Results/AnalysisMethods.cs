using System.Reflection;

namespace PropensityMatching;

/// <summary>How a result was made: what a methods section states, and what it takes to repeat it.</summary>
/// <remarks>The descriptions are for people, and their wording may change between releases.</remarks>
public sealed record AnalysisMethods
{
    internal static readonly string LibraryVersion = typeof(AnalysisMethods)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion.Split('+')[0];

    private readonly Deferred<(string Description, string Reference)[]> _citations = new(() => []);

    /// <summary>Makes an empty description, for a caller's test or a JSON reader to fill.</summary>
    public AnalysisMethods()
    {
    }

    internal AnalysisMethods(Analysis analysis, string effect)
    {
        EstimatorSettings settings = analysis.Settings;
        StudySettings study = settings.Study;
        string correction = settings.CorrectsBias
            ? $", bias corrected with degree {study.Traits.CorrectionDegree}"
            : "";
        string regression = settings.Regression is null ? "" : $", then {settings.Regression} in that sample";
        var learned = new LearnedScoreUse(settings);

        Effect = effect;
        PropensityModels = Array.ConvertAll(study.UsedPropensity, study.Describe);
        PrognosticModels = Array.ConvertAll(study.UsedPrognostic, model => model.ToString());
        Adjustment = study.Adjustment + correction + regression + analysis.AdjustmentDetail
            + study.DescribeRowWeights();
        Survey = study.Survey?.ToString();
        Variance = analysis.Variance + (analysis.Variance.GivesIntervals ? learned.Description : "")
            + analysis.Support?.DescriptionOfLimits;
        ConfidenceLevel = settings.ConfidenceLevel;
        Alternative = settings.Alternative;
        Seed = study.Seed;
        Version = LibraryVersion;
        (string Description, string Reference)[] citations = MethodReferences.Of(analysis, this);
        _citations = new(() => citations);
        References = [.. citations.Select(citation => citation.Reference).Distinct()];
    }

    /// <summary>The effect and its outcome.</summary>
    public string Effect { get; init; } = "";

    /// <summary>The propensity models that the adjustment used.</summary>
    public IReadOnlyList<string> PropensityModels { get; init => field = ValueList.Of(value); } =
        ValueList.Of<string>([]);

    /// <summary>The prognostic models that the adjustment used.</summary>
    public IReadOnlyList<string> PrognosticModels { get; init => field = ValueList.Of(value); } =
        ValueList.Of<string>([]);

    /// <summary>The adjustment and its options.</summary>
    public string Adjustment { get; init; } = "";

    /// <summary>The survey design; null if there is none.</summary>
    public string? Survey { get; init; }

    /// <summary>The variance method, whether stated or chosen by default.</summary>
    public string Variance { get; init; } = "";

    /// <summary>The level of the intervals.</summary>
    public double ConfidenceLevel { get; init; } = 0.95;

    /// <summary>The side of the comparisons' intervals and tests.</summary>
    public Alternative Alternative { get; init; }

    /// <summary>The seed.</summary>
    public int Seed { get; init; }

    /// <summary>The version of this library.</summary>
    public string Version { get; init; } = "";

    /// <summary>The papers to cite for these methods.</summary>
    public IReadOnlyList<string> References { get; init => field = ValueList.Of(value); } =
        ValueList.Of<string>([]);

    /// <summary>The references for one method, to cite where it is named. Methods read from JSON give none.</summary>
    /// <param name="description">One of this record's descriptions, such as <see cref="Adjustment"/>.</param>
    public IReadOnlyList<string> ReferencesFor(string description) =>
    [
        .. _citations.Value
            .Where(citation => citation.Description == description)
            .Select(citation => citation.Reference)
            .Distinct(),
    ];

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
