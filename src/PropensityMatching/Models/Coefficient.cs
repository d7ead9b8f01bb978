using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>One coefficient of a propensity model, in the covariate's own units.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Coefficient
{
    /// <summary>Makes a coefficient, as a caller's test or a JSON reader may.</summary>
    public Coefficient(string name, double estimate, double standardError)
    {
        Name = Require.NotNull(name);
        Estimate = estimate;
        StandardError = standardError;
    }

    /// <summary>The model column, named as R names it: <c>(Intercept)</c>, <c>age</c>, <c>size20-50</c>.</summary>
    public string Name { get; }

    /// <summary>The estimate; NaN for a column dropped as collinear.</summary>
    public double Estimate { get; }

    /// <summary>The standard error from the Fisher information, or from the survey design if there is one.</summary>
    public double StandardError { get; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
