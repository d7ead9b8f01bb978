namespace PropensityMatching.Simulations;

/// <summary>What a cluster adds to each of its rows, as standard normal variables.</summary>
internal readonly record struct ClusterShift(double Covariates, double Prognosis, double Effect)
{
    public static ClusterShift Draw(Draws draws) => new(draws.Normal(), draws.Normal(), draws.Normal());
}

/// <summary>The sums of one row's covariates from which its score and its outcomes follow, before scaling.</summary>
/// <param name="Score">The score's main effects.</param>
/// <param name="Prognosis">The outcome's main effects.</param>
/// <param name="Curve">What a curved model adds to them.</param>
/// <param name="First">The first covariate, standardized.</param>
/// <param name="Second">The second.</param>
/// <param name="Cluster">The row's cluster.</param>
internal readonly record struct Indexes(
    double Score,
    double Prognosis,
    double Curve,
    double First,
    double Second,
    ClusterShift Cluster);

/// <summary>A design's covariates, with the coefficients and curves that were drawn for them.</summary>
internal sealed class Mechanism
{
    /// <summary>The share of the covariates' common factor that lies between clusters.</summary>
    private const double BetweenClusters = 0.3;

    private static readonly Func<double, double>[] Shapes =
        [x => x * x / 1.4, x => x > 0.5 ? 2.2 : 0, x => 1.7 * Math.Max(0, x), x => 1.4 * Math.Sin(2 * x)];

    private readonly DrawnDesign _design;
    private readonly CovariateLaw[] _laws;
    private readonly double[] _scoreSlopes;
    private readonly double[] _outcomeSlopes;
    private readonly Func<double, double>[] _shapes;
    private readonly double[] _features;

    public Mechanism(DrawnDesign design, Draws draws)
    {
        int[] positions = [.. Enumerable.Range(0, design.CovariateCount)];
        double[] signs = Array.ConvertAll(positions, _ => (2 * draws.Bernoulli(0.7)) - 1);
        double apart = Math.Sqrt(1 - (design.Alignment * design.Alignment));
        _design = design;
        _laws = Array.ConvertAll(positions, position => CovariateLaw.Draw(design.Covariates, position, draws));
        _scoreSlopes = Array.ConvertAll(positions, position => Size(position) * signs[position]);
        _outcomeSlopes = Array.ConvertAll(
            positions,
            position => Size(position) * ((design.Alignment * signs[position]) + (apart * draws.Normal())));
        _shapes = [Shapes[draws.Below(Shapes.Length)], Shapes[draws.Below(Shapes.Length)]];
        _features = new double[positions.Length];
    }

    /// <summary>Draws one row's covariates into <paramref name="covariates"/>.</summary>
    public Indexes DrawRow(Draws draws, ClusterShift cluster, double[] covariates)
    {
        double between = _design.Sampling == SamplingKind.Rows ? 0 : BetweenClusters;
        double common = (Math.Sqrt(between) * cluster.Covariates) + (Math.Sqrt(1 - between) * draws.Normal());
        double shared = Math.Sqrt(_design.Correlation) * common;
        double own = Math.Sqrt(1 - _design.Correlation);
        draws.FillNormal(_features);
        for (int position = 0; position < covariates.Length; position++)
        {
            double normal = shared + (own * _features[position]);
            covariates[position] = _laws[position].Value(normal);
            _features[position] =
                _design.Form == Form.Logarithms ? normal : _laws[position].Standardize(covariates[position]);
        }

        return new Indexes(
            Rows.Dot(_scoreSlopes, _features),
            Rows.Dot(_outcomeSlopes, _features),
            (Bounded(0) * Bounded(1)) + _shapes[0](Bounded(0)) + _shapes[1](Bounded(2)),
            _laws[0].Standardize(covariates[0]),
            _laws[1].Standardize(covariates[1]),
            cluster);
    }

    // The square of a lognormal covariate would leave nearly all of a curve's variance to a few rows.
    private double Bounded(int position) => Math.Clamp(_features[position], -3, 3);

    private double Size(int position) => _design.Confounding switch
    {
        Confounding.FewStrong => position < 3 ? 1 : 0,
        Confounding.Decaying => 1.0 / (position + 1),
        _ => 1,
    };
}
