using MathNet.Numerics;

namespace PropensityMatching.Simulations;

/// <summary>The generator of Wang et al., section 6.2, with both arms' times depending on the covariates.</summary>
internal sealed record HazardRatioDesign(string Overlap, double LogHazardRatio)
{
    private const int Size = 1000;

    public static readonly string[] Covariates = Rows.Numbered("x", 6);

    public string Name => $"beta {LogHazardRatio} {Overlap}";

    public static string WrongFormula => string.Join(" + ", Covariates.Select(x => $"sqrt({x})"));

    private double LongestFollowUp => LogHazardRatio < 0 ? 0.35 : 0.7;

    private (double Intercept, double Slope) Selection => Overlap switch
    {
        "strong" => (-3, 0.5),
        "medium" => (-4.5, 0.75),
        "weak" => (-5, 1),
        _ => (0, 0),
    };

    public StudyData Draw(Draws draws) => Rows.ToData(
        [.. Covariates, "score", Scenario.Treatment, "time", "status"],
        Enumerable.Range(0, Size).Select(_ => DrawRow(draws)));

    // Solves S(t | x) = (1 + 2t)^6 exp(-rate t) = u. Its logarithm is concave, and may rise before it falls: Newton's
    // method from beyond the peak stays on the falling branch.
    private static double DrawTime(Draws draws, double rate)
    {
        double cumulativeHazard = draws.Exponential();
        double time = 6 / rate;
        double step;
        do
        {
            step = ((6 * Math.Log(1 + (2 * time))) - (rate * time) + cumulativeHazard)
                / ((12 / (1 + (2 * time))) - rate);
            time -= step;
        }
        while (Math.Abs(step) > 1e-12);
        return time;
    }

    private double[] DrawRow(Draws draws)
    {
        double baseline = LogHazardRatio < 0 ? 15 : 6;
        double[] covariates = Array.ConvertAll(Covariates, _ => draws.Exponential());
        double total = covariates.Sum();
        double score = SpecialFunctions.Logistic(Selection.Intercept + (Selection.Slope * total));
        double treated = draws.Bernoulli(score);
        double time = DrawTime(draws, (2 * total) + (baseline * Math.Exp(LogHazardRatio * treated)));
        double censoring = LongestFollowUp * draws.Uniform();

        // Unused, but the stored results depend on the stream's position.
        _ = draws.Uniform();
        return [.. covariates, score, treated, Math.Min(time, censoring), time < censoring ? 1 : 0];
    }
}
