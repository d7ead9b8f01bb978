namespace PropensityMatching;

/// <summary>
/// poly(): polynomials of rising degree, by the recurrence p[k+1] = ((x − a[k]) p[k] − b[k] p[k−1]) / c[k]. The
/// orthonormal ones have c[k] = b[k+1], and plain powers have a = b = 0 and c = 1.
/// </summary>
internal sealed class Polynomials : Basis
{
    private readonly double _constant;
    private readonly Step[] _steps;

    private Polynomials(double constant, Step[] steps)
        : base(steps.Length)
    {
        _constant = constant;
        _steps = steps;
    }

    public double[] Parameters =>
        [_constant, .. _steps.SelectMany(step => (double[])[step.Centre, step.PreviousNorm, step.Norm])];

    public static Polynomials Of(double[] parameters) =>
        parameters.Length % 3 == 1
            ? new(parameters[0], [.. parameters.Skip(1).Chunk(3).Select(step => new Step(step[0], step[1], step[2]))])
            : throw new ArgumentException("A polynomial needs a constant, and three numbers for each degree.");

    public static Polynomials Powers(int degree) => new(1, [.. Enumerable.Repeat(new Step(0, 0, 1), degree)]);

    /// <summary>Those that are orthonormal over the values, by Stieltjes's procedure.</summary>
    public static Polynomials Orthonormal(double[] values, int degree)
    {
        double constant = 1 / Math.Sqrt(values.Length);
        double origin = values[values.Length / 2];
        double[] previous = new double[values.Length];
        double[] current = Vectors.Filled(values.Length, constant);
        var steps = new Step[degree];
        for (int k = 0; k < degree; k++)
        {
            double[] shifted = Array.ConvertAll(values, value => value - origin);
            Vectors.Multiply(shifted, current, shifted);
            var step = new Step(origin + Vectors.Dot(shifted, current), k == 0 ? 0 : steps[k - 1].Norm, 1);

            double[] next = new double[values.Length];
            for (int row = 0; row < next.Length; row++)
            {
                next[row] = step.Next(values[row], current[row], previous[row]);
            }

            steps[k] = step with { Norm = Math.Sqrt(Vectors.Dot(next, next)) };
            Vectors.Rescale(next, 0, 1 / steps[k].Norm, next);
            previous = current;
            current = next;
        }

        return new Polynomials(constant, steps);
    }

    public override void Evaluate(double x, Span<double> values)
    {
        double previous = 0;
        double current = _constant;
        for (int k = 0; k < _steps.Length; k++)
        {
            values[k] = _steps[k].Next(x, current, previous);
            previous = current;
            current = values[k];
        }
    }

    private readonly record struct Step(double Centre, double PreviousNorm, double Norm)
    {
        public double Next(double x, double current, double previous) =>
            (((x - Centre) * current) - (PreviousNorm * previous)) / Norm;
    }
}
