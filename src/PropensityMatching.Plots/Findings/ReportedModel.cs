namespace PropensityMatching;

/// <summary>A stand-alone model as a report reads it, whether single or pooled.</summary>
/// <param name="Label">Its heading.</param>
/// <param name="Summary">Its estimates, pooled if it has several fits.</param>
internal sealed record ReportedModel(string Label, ResultSummary Summary)
{
    /// <summary>The fit to each data set, if it is a Cox model.</summary>
    public IReadOnlyList<CoxResult> Regressions { get; private init; } = [];

    /// <summary>The same, if it is a curve.</summary>
    public IReadOnlyList<KaplanMeierResult> Curves { get; private init; } = [];

    public static ReportedModel Of(string label, CoxResult result) =>
        new(label, result.Summary) { Regressions = [result] };

    public static ReportedModel Of(string label, PooledCoxResult result) =>
        new(label, result.Summary) { Regressions = result.Results };

    public static ReportedModel Of(string label, KaplanMeierResult result) =>
        new(label, result.Summary) { Curves = [result] };

    public static ReportedModel Of(string label, PooledKaplanMeierResult result) =>
        new(label, result.Summary) { Curves = result.Results };
}
