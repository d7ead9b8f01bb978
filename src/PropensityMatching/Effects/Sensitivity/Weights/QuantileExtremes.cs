namespace PropensityMatching;

/// <summary>
/// The extremes of a quantile. The distribution function at a point is least when the rows up to it have the odds 1/Γ
/// and the others Γ, and the greatest quantile is where that least function reaches the probability.
/// </summary>
internal sealed class QuantileExtremes(OpenWeights open, double gamma, int sign, QuantileProblem problem)
    : Extremes(open, gamma, sign)
{
    private readonly double[] _odds = Arrays.Uninitialized<double>(open.Shares.Length);
    private readonly double[][] _distributions = Tables(problem);
    private readonly double[][] _weightsAbove = Tables(problem);

    private double Probability => problem.Probabilities[0];

    public override Extremes For(OpenWeights replica) => new QuantileExtremes(replica, Gamma, Sign, problem);

    public override void Evaluate()
    {
        foreach (double odds in (ReadOnlySpan<double>)[Gamma, 1 / Gamma])
        {
            Array.Fill(_odds, odds);
            Open.Weigh(_odds, Biased.Sample.Weights);
            for (int arm = 0; arm < 2; arm++)
            {
                if (odds == OddsAbove(arm))
                {
                    problem.Arms[arm].Accumulate(Biased.Sample.Weights, _weightsAbove[arm]);
                }

                if (odds == OddsBelow(arm))
                {
                    problem.Arms[arm].Accumulate(Biased.Sample.Weights, _distributions[arm]);
                }
            }
        }

        for (int arm = 0; arm < 2; arm++)
        {
            double[] distribution = _distributions[arm];
            double[] above = _weightsAbove[arm];
            for (int values = 1; values < distribution.Length; values++)
            {
                distribution[values] /= distribution[values] + (above[^1] - above[values]);
            }

            Values[arm] = QuantileAt(arm, Probability);
        }
    }

    public override Influence Linearize(int arm)
    {
        double[] isBelow = Array.ConvertAll(problem.Outcomes, outcome => outcome <= Values[arm] ? 1.0 : 0);
        double[] odds = Array.ConvertAll(isBelow, below => below == 1 ? OddsBelow(arm) : OddsAbove(arm));
        Open.Weigh(odds, Biased.Sample.Weights);

        // Woodruff's slope, as for the quantile itself, but of the bounding function.
        double size = new ArmMoments(Biased.Sample.Weights, Biased.Cohort.Arms[arm]).EffectiveSize;
        double reach = 1.96 * Math.Sqrt(Probability * (1 - Probability) / size);
        double low = Math.Max(1e-9, Probability - reach);
        double high = Math.Min(1, Probability + reach);
        double sparsity = (QuantileAt(arm, high) - QuantileAt(arm, low)) / (high - low);
        Influence ofShare = MeanMeasure.Linearize(Biased.Sample, arm, isBelow, Averaging.Normalized, -sparsity);
        return Open.Linearize(arm, odds, ofShare.Terms);
    }

    private static double[][] Tables(QuantileProblem problem) =>
        Array.ConvertAll(problem.Arms, outcomes => new double[outcomes.Values.Length + 1]);

    private double OddsAbove(int arm) => DirectionOf(arm) > 0 ? Gamma : 1 / Gamma;

    private double OddsBelow(int arm) => DirectionOf(arm) > 0 ? 1 / Gamma : Gamma;

    private double QuantileAt(int arm, double share) => problem.Arms[arm].Reaching(share, _distributions[arm]);
}
