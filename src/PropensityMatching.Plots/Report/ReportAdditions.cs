namespace PropensityMatching;

/// <summary>The analyses that a report shows beside its results.</summary>
internal sealed record ReportAdditions
{
    public (Comparison Comparison, HiddenBiasAnalysis Bias)[] HiddenBias { get; init; } = [];

    public DesignComparison? Designs { get; init; }

    /// <summary>Each empirical null, with the comparisons that it calibrates.</summary>
    public (EmpiricalNull Null, Comparison[] Comparisons)[] Controls { get; init; } = [];

    public (string Label, OutcomesResult Result)[] ManyOutcomes { get; init; } = [];

    public ReportedModel[] Models { get; init; } = [];
}
