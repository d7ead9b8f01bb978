namespace PropensityMatching;

/// <summary>The options that the stand-alone survival models share.</summary>
internal sealed record PartSettings(FollowUp FollowUp)
{
    public string? Weights { get; init; }

    /// <summary>The column whose levels have curves or baseline hazards of their own.</summary>
    public string? Groups { get; init; }

    public string? Clusters { get; init; }

    public string? Persons { get; init; }

    public MissingValues MissingValues { get; init; }

    public double ConfidenceLevel { get; init; } = 0.95;

    public int? MaxThreads { get; init; }

    /// <summary>The columns that are read, but for covariates.</summary>
    public string[] Columns => [.. FollowUp.Columns, .. new[] { Weights, Groups, Clusters }.OfType<string>()];

    /// <exception cref="ArgumentException">The follow-up asks for censoring weights.</exception>
    public static PartSettings Of(FollowUp followUp, string remedy) =>
        Require.NotNull(followUp).Censoring is null
            ? new PartSettings(followUp)
            : throw new ArgumentException($"Only a Study applies FollowUp.WithCensoring. {remedy}", nameof(followUp));

    /// <summary>The follow-up and the columns, in words.</summary>
    public string Describe(string groupsAre) =>
        FollowUp
        + (Groups is null ? "" : $", {groupsAre} {Groups}")
        + (Weights is null ? "" : $", weights {Weights}")
        + (Persons is null ? "" : $", persons {Persons}")
        + (Clusters is null ? "" : $", clusters {Clusters}");

    /// <summary>An estimate with its two-sided Wald interval, and its test against zero.</summary>
    public Effect Summarize(string name, double estimate, double variance, double degreesOfFreedom) =>
        new WaldInterval(estimate, Math.Sqrt(variance), degreesOfFreedom)
            .ToComparison(name, ConfidenceLevel, Alternative.TwoSided) with
        { Key = name };
}
