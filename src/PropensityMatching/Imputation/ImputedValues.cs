using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>One row of <see cref="ImputationDiagnostics"/>: a column of numbers, or one level as 1 and 0.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record ImputedValues
{
    internal ImputedValues(ChainTrace trace, double[] observed, double[][] imputed, double[][] chains)
    {
        double[] all = [.. imputed.SelectMany(values => values)];
        Column = trace.Column;
        Level = trace.Level;
        Observed = ValueList.Of(observed);
        Imputed = ValueList.Of(all);
        ImputedCount = all.Length / (double)imputed.Length;
        ObservedMean = observed.Sum() / observed.Length;
        ImputedMean = all.Sum() / all.Length;
        ObservedStandardDeviation = Math.Sqrt(Convergence.Variance(observed));
        ImputedStandardDeviation = Math.Sqrt(Convergence.Variance(all));
        ChainMeans = ValueList.Of<IReadOnlyList<double>>(chains.Select(ValueList.Of));
        RHat = Convergence.RHat(chains);
    }

    /// <summary>The column.</summary>
    public string Column { get; }

    /// <summary>The level whose share the means are; null for numbers. Of two, it is the second.</summary>
    public string? Level { get; }

    /// <summary>The number of observed values.</summary>
    public int ObservedCount => Observed.Count;

    /// <summary>The number of imputed values in a data set, on average.</summary>
    public double ImputedCount { get; }

    /// <summary>The mean of the observed values. Dates count the days since 1970.</summary>
    public double ObservedMean { get; }

    /// <summary>The mean of the imputed values of all the data sets.</summary>
    public double ImputedMean { get; }

    /// <summary>The standard deviation of the observed values.</summary>
    public double ObservedStandardDeviation { get; }

    /// <summary>The standard deviation of the imputed values of all the data sets.</summary>
    public double ImputedStandardDeviation { get; }

    /// <summary>
    /// For each data set, the mean of the imputed values after each iteration, before any filter. A derived column has
    /// none, and the only column with gaps needs only one.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> ChainMeans { get; }

    /// <summary>
    /// Gelman and Rubin's ratio for those means in the later half of the iterations, which is near 1 when the chains
    /// mix; NaN with under four iterations.
    /// </summary>
    public double RHat { get; }

    /// <summary>The observed values. They are not serialized.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<double> Observed { get; }

    /// <summary>The imputed values of each data set in turn. They are not serialized.</summary>
    [JsonIgnore, IgnoreDataMember]
    public IReadOnlyList<double> Imputed { get; }

    internal string Name => Level is null ? Column : $"{Column}: {Level}";

    /// <summary>The column and its two means.</summary>
    public override string ToString() =>
        $"{Name}, observed {Phrases.Number(ObservedMean)}, imputed {Phrases.Number(ImputedMean)}";
}
