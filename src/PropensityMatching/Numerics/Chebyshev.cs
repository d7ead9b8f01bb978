using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Polynomial interpolation on [−1, 1] at a fixed number of Chebyshev nodes.</summary>
internal sealed class Chebyshev
{
    // [degree][node]: each Chebyshev polynomial at each node. That of degree 1 is the node itself.
    private readonly double[][] _cosines;

    public Chebyshev(int nodeCount)
    {
        _cosines = Vectors.Zeros(nodeCount, nodeCount);
        for (int degree = 0; degree < nodeCount; degree++)
        {
            for (int node = 0; node < nodeCount; node++)
            {
                _cosines[degree][node] = Math.Cos(Math.PI * degree * (node + 0.5) / nodeCount);
            }
        }
    }

    public double[] Nodes => _cosines[1];

    /// <summary>Turns a function's values at the nodes into the coefficients of its interpolant.</summary>
    public void Fit(ReadOnlySpan<double> values, Span<double> coefficients)
    {
        for (int degree = 0; degree < values.Length; degree++)
        {
            coefficients[degree] = Vectors.Dot(values, _cosines[degree]) * (degree == 0 ? 1 : 2) / values.Length;
        }
    }

    /// <summary>The interpolant at x, by Clenshaw's recurrence.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Evaluate(ReadOnlySpan<double> coefficients, double x)
    {
        double current = 0;
        double previous = 0;
        for (int degree = coefficients.Length - 1; degree > 0; degree--)
        {
            double next = (2 * x * current) + (coefficients[degree] - previous);
            previous = current;
            current = next;
        }

        return (x * current) + (coefficients[0] - previous);
    }
}
