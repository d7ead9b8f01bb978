using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>One row of a <see cref="BalanceTable"/>: a model column, or one level of a categorical covariate.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record CovariateBalance
{
    /// <summary>Makes a row, as a caller's test or a JSON reader may.</summary>
    public CovariateBalance(string name, BalanceMeasures before, BalanceMeasures after)
    {
        Name = Require.NotNull(name);
        Label = name;
        Before = Require.NotNull(before);
        After = Require.NotNull(after);
    }

    /// <summary>The covariate.</summary>
    public string Name { get; }

    /// <summary>The name with the data's labels in place of columns and levels.</summary>
    public string Label { get; init; }

    /// <summary>
    /// The standard deviation by which both differences were divided; NaN in a stored result without it.
    /// </summary>
    public double Denominator { get; init; } = double.NaN;

    /// <summary>The balance before adjustment, under the survey weights if there are any.</summary>
    public BalanceMeasures Before { get; }

    /// <summary>The balance under the adjusted weights. A regression adjustment does not show in them.</summary>
    public BalanceMeasures After { get; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);
}
