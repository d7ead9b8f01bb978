using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace PropensityMatching.Simulations;

/// <summary>The generator of Yang and Zhang, section 7, with the given outcome coefficients.</summary>
internal sealed class DoubleScoreDesign
{
    public const double Probability = 0.75;
    private const int Size = 1000;
    private const int PopulationSize = 1_000_000;
    private const double TreatedNoise = 1;
    private const double ControlNoise = 2;

    public static readonly string[] Observed = Rows.Numbered("x", 10);
    public static readonly string[] Transformed = Rows.Numbered("z", 10);

    private static readonly double[] ExtremeSelection = [5, -5, 1, 1, 2, -2, -2, 1, -1, -1];

    private readonly double[] _outcomeSlopes;
    private readonly (double Mean, double Deviation)[] _moments;

    public DoubleScoreDesign(double[] outcomeSlopes)
    {
        _outcomeSlopes = outcomeSlopes;
        var draws = new Draws("double score population", 0);
        double[][] population = [.. Enumerable.Range(0, PopulationSize).Select(_ => Transform(DrawCovariates(draws)))];
        _moments =
            [.. Transformed.Select((_, column) => population.Select(row => row[column]).MeanStandardDeviation())];
        double[] means = Array.ConvertAll(population, row => Rows.Dot(_outcomeSlopes, Standardize(row)));

        double Quantile(double noise) =>
            Brent.FindRoot(outcome => means.Average(mean => Normal.CDF(mean, noise, outcome)) - Probability, -5, 10);

        QuantileEffect = Quantile(TreatedNoise) - Quantile(ControlNoise);
    }

    public double QuantileEffect { get; }

    public StudyData Draw(Draws draws, bool extreme) => Rows.ToData(
        [.. Observed, .. Transformed, Scenario.Treatment, "y"],
        Enumerable.Range(0, Size).Select(double[] (_) =>
        {
            double[] observed = DrawCovariates(draws), transformed = Standardize(Transform(observed));
            double logOdds = Rows.Dot(ExtremeSelection, transformed) / (extreme ? 1 : 4);
            double treated = draws.Bernoulli(SpecialFunctions.Logistic(logOdds));
            double noise = (treated == 1 ? TreatedNoise : ControlNoise) * draws.Normal();
            return [.. observed, .. transformed, treated, Rows.Dot(_outcomeSlopes, transformed) + noise];
        }));

    private static double[] DrawCovariates(Draws draws) =>
        Array.ConvertAll(Observed, _ => 1 + (Math.Sqrt(3) * ((2 * draws.Uniform()) - 1)));

    private static double[] Transform(double[] x) =>
    [
        Math.Exp(x[0] / 2), Math.Exp(x[1] / 3), 2 * Math.Log(x[2] + 1), 2 * Math.Log(x[3] + 1), x[4] > 0.5 ? 1 : 0,
        x[5] > 0.75 ? 1 : 0, Math.Sin(x[6] - x[7]), Math.Cos(x[6] + x[7]), Math.Sin(x[8]), Math.Cos(x[9]),
    ];

    private double[] Standardize(double[] row) =>
        [.. row.Zip(_moments, (value, moments) => 1 + ((value - moments.Mean) / moments.Deviation))];
}
