using MathNet.Numerics;

namespace PropensityMatching.Simulations;

/// <summary>The generator of Wang et al., section 6.2, with both arms' times depending on the covariates.</summary>
internal sealed record HazardRatioDesign(string Overlap, double LogHazardRatio)
{
    public const string Inferred = " inferred";
    private const int Size = 1000;

    public static readonly string[] Covariates = Rows.Numbered("x", 6);

    public string Name => $"beta {LogHazardRatio} {Overlap}{(IsInferred ? Inferred : "")}";

    /// <summary>
    /// Whether this is the variant inferred from the paper's tables: lighter censoring than its text states, and a
    /// wrong score model on squares and not square roots. It serves only as evidence about marked cells.
    /// </summary>
    public bool IsInferred { get; init; }

    public string WrongFormula => string.Join(" + ", Covariates.Select(x => IsInferred ? $"I({x}^2)" : $"sqrt({x})"));

    private double LongestFollowUp => IsInferred
        ? LogHazardRatio < 0 && Overlap != "perfect" ? 0.5 : 1
        : LogHazardRatio < 0 ? 0.35 : 0.7;

    private (double Intercept, double Slope) Selection => Overlap switch
    {
        "strong" => (-3, 0.5),
        "medium" => (-4.5, 0.75),
        "weak" => (-5, 1),
        _ => (0, 0),
    };

    public StudyData Draw(Draws draws) => Rows.ToData(
        [.. Covariates, "score", "lot", Scenario.Treatment, "time", "status"],
        Enumerable.Range(0, Size).Select(_ => DrawRow(draws)));

    /// <summary>The weights that match each row of a sample to a donor picked at random.</summary>
    public static double[] WeightsByLot(StudyData data)
    {
        IReadOnlyList<double> treated = data.Numbers(Scenario.Treatment), lots = data.Numbers("lot");
        Dictionary<double, int[]> arms =
            Enumerable.Range(0, Size).GroupBy(row => treated[row]).ToDictionary(arm => arm.Key, arm => arm.ToArray());
        double[] weights = [.. Enumerable.Repeat(1.0, Size)];
        for (int row = 0; row < Size; row++)
        {
            int[] donors = arms[1 - treated[row]];
            weights[donors[(int)(lots[row] * donors.Length)]]++;
        }

        return weights;
    }

    // Solves S(t | x) = (1 + 2t)^6 exp(-rate t) = u. Its logarithm is concave, and may rise before it falls: Newton's
    // method from beyond the peak stays on the falling branch.
    private static double DrawTime(Draws draws, double rate)
    {
        double cumulativeHazard = draws.Exponential(), time = 6 / rate, step;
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
        return [.. covariates, score, draws.Uniform(), treated, Math.Min(time, censoring), time < censoring ? 1 : 0];
    }
}
