namespace PropensityMatching;

/// <summary>
/// bs(): the B-splines on some knots, without the first, which the intercept replaces. Beyond the boundary knots the
/// outermost polynomial pieces continue.
/// </summary>
/// <param name="inner">The knots strictly between the boundaries, ascending.</param>
/// <param name="lower">The lower boundary knot.</param>
/// <param name="upper">The upper boundary knot.</param>
/// <param name="degree">The degree of each piece.</param>
internal sealed class BSplines(double[] inner, double lower, double upper, int degree) : Basis(inner.Length + degree)
{
    private readonly double[] _knots =
        [.. Enumerable.Repeat(lower, degree + 1), .. inner, .. Enumerable.Repeat(upper, degree + 1)];

    public double Lower => lower;

    public double Upper => upper;

    public double[] Parameters => [degree, lower, upper, .. inner];

    public override void Evaluate(double x, Span<double> values) => Differentiate(x, 0, values);

    /// <summary>
    /// Writes a derivative of each function, by the recurrence of Cox and de Boor. With a = B[i] / (t[i+d] − t[i]) and
    /// b = B[i+1] / (t[i+d+1] − t[i+1]), raising the degree to d gives (x − t[i]) a + (t[i+d+1] − x) b, and
    /// differentiating as well gives d (a − b).
    /// </summary>
    public void Differentiate(double x, int order, Span<double> values)
    {
        // All the B-splines, and a zero after the last.
        Span<double> splines = stackalloc double[Count + 2];
        int piece = PieceOf(x);
        splines[piece] = 1;
        for (int d = 1; d <= degree; d++)
        {
            for (int i = piece - d; i <= piece; i++)
            {
                double a = Divide(splines[i], _knots[i + d] - _knots[i]);
                double b = Divide(splines[i + 1], _knots[i + d + 1] - _knots[i + 1]);
                splines[i] = d > degree - order ? d * (a - b) : ((x - _knots[i]) * a) + ((_knots[i + d + 1] - x) * b);
            }
        }

        splines.Slice(1, Count).CopyTo(values);
    }

    private static double Divide(double value, double width) => width > 0 ? value / width : 0;

    // The index of the knot at which the piece that holds x begins.
    private int PieceOf(double x)
    {
        int passed = 0;
        while (passed < inner.Length && inner[passed] <= x)
        {
            passed++;
        }

        return degree + passed;
    }
}
