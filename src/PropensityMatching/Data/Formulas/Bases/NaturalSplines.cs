namespace PropensityMatching;

/// <summary>
/// ns(): the cubic splines that are straight beyond the boundary knots. Two Householder reflections turn the B-splines
/// so that only the first two combinations bend at a boundary, and those two are dropped.
/// </summary>
internal sealed class NaturalSplines : Basis
{
    private const int Constraints = 2;

    private readonly BSplines _cubics;
    private readonly double[] _firstNormal;
    private readonly double[] _secondNormal;

    public NaturalSplines(BSplines cubics)
        : base(cubics.Count - Constraints)
    {
        _cubics = cubics;
        double[] lowerBend = new double[cubics.Count];
        double[] upperBend = new double[cubics.Count];
        cubics.Differentiate(cubics.Lower, 2, lowerBend);
        cubics.Differentiate(cubics.Upper, 2, upperBend);
        _firstNormal = Normal(lowerBend);
        Reflect(_firstNormal, upperBend);
        _secondNormal = Normal(upperBend[1..]);
    }

    public BSplines Cubics => _cubics;

    public override void Evaluate(double x, Span<double> values)
    {
        double within = Math.Clamp(x, _cubics.Lower, _cubics.Upper);
        Span<double> cubics = stackalloc double[_cubics.Count];
        _cubics.Evaluate(within, cubics);
        if (x != within)
        {
            Span<double> slopes = stackalloc double[_cubics.Count];
            _cubics.Differentiate(within, 1, slopes);
            Vectors.AddMultiple(cubics, x - within, slopes, cubics);
        }

        Reflect(_firstNormal, cubics);
        Reflect(_secondNormal, cubics[1..]);
        cubics[Constraints..].CopyTo(values);
    }

    // The v for which I − v vᵀ / v₀ turns a vector onto the first axis. Its sign avoids cancellation.
    private static double[] Normal(double[] vector)
    {
        double length = Math.Sqrt(Vectors.Dot(vector, vector));
        double[] normal = Array.ConvertAll(vector, value => value / (vector[0] < 0 ? -length : length));
        normal[0] += 1;
        return normal;
    }

    private static void Reflect(double[] normal, Span<double> vector) =>
        Vectors.AddMultiple(vector, -Vectors.Dot(normal, vector) / normal[0], normal, vector);
}
