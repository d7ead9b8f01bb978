using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>How near zero a hidden confounder of a given strength could bring the effect.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record SensitivityBound
{
    /// <summary>The largest risk ratio between treatment and the confounder: RR_AU.</summary>
    public double TreatmentAssociation { get; init; }

    /// <summary>The largest ratio of restricted means between levels of the confounder: MR_UZ.</summary>
    public double OutcomeAssociation { get; init; }

    /// <summary>RR × MR / (RR + MR − 1).</summary>
    public double BoundingFactor { get; init; }

    /// <summary>The least that a positive effect could be, or the most that a negative one could.</summary>
    public double Bound { get; init; }

    /// <summary>The standard error of the bound.</summary>
    public double StandardError { get; init; }

    /// <summary>The bound's one-sided confidence limit, on the side towards no effect.</summary>
    public double ConfidenceLimit { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
