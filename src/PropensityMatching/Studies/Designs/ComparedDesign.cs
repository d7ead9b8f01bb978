using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>One design of a <see cref="DesignComparison"/>.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record ComparedDesign
{
    /// <summary>What the comparison calls it.</summary>
    public string Name { get; init; } = "";

    /// <summary>Its sizes and warnings, and its balance over the pooled SD; null if it failed.</summary>
    public SampleSummary? Sample { get; init; }

    /// <summary>Why it could not be fitted; null if it was.</summary>
    public string? Failure { get; init; }

    /// <summary>The rows that were dropped, trimmed or left without a match.</summary>
    public int LostRowCount { get; init; }

    /// <summary>The largest absolute standardized difference after adjustment; NaN if there is none.</summary>
    public double LargestDifference => Differences.DefaultIfEmpty(double.NaN).Max();

    /// <summary>The mean of those differences.</summary>
    public double MeanDifference => Differences.DefaultIfEmpty(double.NaN).Average();

    private IEnumerable<double> Differences =>
        Sample?.Balance?.Covariates.Select(covariate => Math.Abs(covariate.After.StandardizedDifference)) ?? [];

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
