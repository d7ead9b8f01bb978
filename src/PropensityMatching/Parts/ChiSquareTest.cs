using System.Text.Json.Serialization;

namespace PropensityMatching;

/// <summary>A test whose statistic is chi-square when there is nothing to find.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record ChiSquareTest
{
    /// <summary>What is tested.</summary>
    public string Name { get; init; } = "";

    /// <summary>The statistic; NaN if the data hold no information on the question.</summary>
    public double Statistic { get; init; }

    /// <summary>Its degrees of freedom.</summary>
    public int DegreesOfFreedom { get; init; }

    /// <summary>The p-value.</summary>
    public double PValue { get; init; }

    /// <summary>The name, the statistic and the p-value.</summary>
    public override string ToString() =>
        $"{Name}: chi-square {Phrases.Number(Statistic)} on {Phrases.Count(DegreesOfFreedom)} df, "
        + $"p = {Phrases.Number(PValue)}";

    /// <summary>Uᵀ V⁻ U for some of the scores, on as many degrees of freedom as their covariance has rank.</summary>
    internal static ChiSquareTest Of(string name, double[] scores, double[][] covariance, int[] tested)
    {
        var factor = new Cholesky(tested.Length);
        factor.Factor([.. tested.SelectMany(row => tested.Select(column => covariance[row][column]))]);
        double[] whitened = Array.ConvertAll(tested, index => scores[index]);
        factor.Whiten(whitened);
        int rank = Enumerable.Range(0, tested.Length).Count(index => !factor.IsSkipped(index));
        double statistic = rank > 0 ? Vectors.Dot(whitened, whitened) : double.NaN;
        return new ChiSquareTest
        {
            Name = name,
            Statistic = statistic,
            DegreesOfFreedom = rank,
            PValue = rank > 0 ? Distributions.ChiSquareUpperTail(statistic, rank) : double.NaN,
        };
    }
}
