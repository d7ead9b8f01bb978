using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>How alike the arms are in one covariate, under one set of weights.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record BalanceMeasures
{
    /// <summary>The weighted mean among the treated.</summary>
    public double TreatedMean { get; init; }

    /// <summary>The weighted mean among the controls.</summary>
    public double ControlMean { get; init; }

    /// <summary>Treated minus control, over the table's denominator; over the pooled one where that is zero.</summary>
    public double StandardizedDifference { get; init; }

    /// <summary>The treated variance over the control variance; NaN when the controls do not vary.</summary>
    public double VarianceRatio { get; init; }

    /// <summary>The largest gap between the arms' weighted distribution functions.</summary>
    public double KolmogorovSmirnov { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
