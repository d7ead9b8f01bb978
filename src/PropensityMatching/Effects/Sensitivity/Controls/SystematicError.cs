namespace PropensityMatching;

/// <summary>
/// The model of negative controls, in which an estimate is N(μ, σ² + se²). Given σ, with weights w = 1 / (σ² + se²),
/// the best μ is the weighted mean and has the variance 1 / Σw, so all the work is along σ.
/// </summary>
internal sealed class SystematicError
{
    // The grid of σ is even in asinh(σ / scale): fine near zero, and long enough for the heavy tail of five controls.
    private const int Nodes = 2000;
    private const double LargestInSpreads = 1000;
    private const double NegligibleChance = 1e-14;

    private readonly double[] _estimates;
    private readonly double[] _variances;

    // What the bias of a new outcome may vary by about Mean, and the chance of each.
    private readonly (double Variance, double Chance)[] _mixture;

    public SystematicError(double[] estimates, double[] errors)
    {
        _estimates = estimates;
        _variances = Array.ConvertAll(errors, error => error * error);
        double spread = Math.Max(estimates.Max() - estimates.Min(), errors.Min());
        double scale = Math.Max(errors.Min() / estimates.Length, 1e-9 * spread);
        double step = Math.Asinh(LargestInSpreads * spread / scale) / Nodes;
        Fit[] grid = [.. Enumerable.Range(0, Nodes).Select(node => At(scale * Math.Sinh((node + 0.5) * step)))];

        Fit best = Maximize(grid);
        Mean = best.Mean;
        StandardDeviation = best.Sigma;

        // With flat priors, integrating μ out leaves the likelihood over √Σw. The cosh is the grid's own spacing.
        double[] chances =
        [
            .. grid.Select((fit, node) => Math.Exp(fit.LogLikelihood - best.LogLikelihood)
                * Math.Cosh((node + 0.5) * step) / Math.Sqrt(fit.Precision)),
        ];
        double total = chances.Sum();
        _mixture =
        [
            .. grid.Zip(chances, (fit, chance) => (fit.VarianceAbout(Mean), chance / total))
                .Where(node => node.Item2 > NegligibleChance),
        ];
    }

    public double Mean { get; }

    public double StandardDeviation { get; }

    /// <summary>The chance that bias and sampling error take an estimate more than a distance above the mean.</summary>
    public double UpperTail(double distance, double error) => _mixture.Sum(node => node.Chance
        * Distributions.LowerTail(-distance / Math.Sqrt(node.Variance + (error * error)), double.PositiveInfinity));

    /// <summary>The standard deviation of an estimate about the mean.</summary>
    public double SpreadWith(double error) =>
        Math.Sqrt((error * error) + _mixture.Sum(node => node.Chance * node.Variance));

    /// <summary>The distance that leaves a tail.</summary>
    public double Reach(double tail, double error)
    {
        if (tail >= 0.5)
        {
            return tail == 0.5 ? 0 : -Reach(1 - tail, error);
        }

        double spread = SpreadWith(error);
        return Crossing.After(
            distance => UpperTail(distance, error) - tail, new(0, 0.5 - tail), spread, 1e9 * spread, 1e-11 * spread);
    }

    // The likelihood can have two peaks, so the grid finds the higher, and its slope then finds the top.
    private Fit Maximize(Fit[] grid)
    {
        int peak = Enumerable.Range(0, Nodes - 1).MaxBy(node => grid[node].LogLikelihood);
        Fit below = peak == 0 ? At(0) : grid[peak - 1];
        double width = grid[peak + 1].Sigma - below.Sigma;
        double top = below.Slope > 0
            ? Crossing.After(sigma => At(sigma).Slope, new(below.Sigma, below.Slope), width, width, 1e-10 * width)
            : below.Sigma;
        return double.IsFinite(top) ? At(top) : grid[peak];
    }

    private Fit At(double sigma)
    {
        double[] weights = Array.ConvertAll(_variances, variance => 1 / (variance + (sigma * sigma)));
        double precision = Vectors.Sum(weights);
        double mean = Vectors.Dot(weights, _estimates) / precision;
        double logLikelihood = 0;
        double slope = 0;
        for (int control = 0; control < weights.Length; control++)
        {
            double square = weights[control] * Math.Pow(_estimates[control] - mean, 2);
            logLikelihood += (Math.Log(weights[control]) - square) / 2;
            slope += weights[control] * (square - 1) / 2;
        }

        return new Fit(sigma, mean, precision, logLikelihood, slope);
    }

    // The slope is that of the log likelihood in σ².
    private sealed record Fit(double Sigma, double Mean, double Precision, double LogLikelihood, double Slope)
    {
        public double VarianceAbout(double centre) => (Sigma * Sigma) + (1 / Precision) + Math.Pow(Mean - centre, 2);
    }
}
