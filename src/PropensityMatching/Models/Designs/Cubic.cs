using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The columns 1, u, u², u³ of one standardized variable u. Their cross-products are only seven sums of powers, so
/// least squares on them takes a quarter of the time of a pass by tiles. It reads the variable afresh each time.
/// </summary>
internal sealed class Cubic(double[] variable, Standardization standardization)
{
    private const int Size = 4;

    /// <summary>Writes Xᵀ W y and the lower triangle of Xᵀ W X.</summary>
    [MethodImpl(Innermost)]
    public void Sum(double[] response, double[] weights, Span<double> products, Span<double> gram)
    {
        ReadOnlySpan<double> values = variable;
        Vector<double> centre = Of(standardization.Centre);
        Vector<double> scale = Of(standardization.Scale);

        // wₖ = Σ w uᵏ, and yₖ = Σ w y uᵏ.
        Vector<double> w0 = default, w1 = w0, w2 = w0, w3 = w0, w4 = w0, w5 = w0, w6 = w0;
        Vector<double> y0 = w0, y1 = w0, y2 = w0, y3 = w0;
        for (int i = 0; i < values.Length; i += Width)
        {
            Vector<double> u = (Load(values, i) - centre) * scale;
            Vector<double> y = Load(response, i);
            Vector<double> term = Load(weights, i);
            w0 += term;
            y0 = MultiplyAdd(term, y, y0);
            term *= u;
            w1 += term;
            y1 = MultiplyAdd(term, y, y1);
            term *= u;
            w2 += term;
            y2 = MultiplyAdd(term, y, y2);
            term *= u;
            w3 += term;
            y3 = MultiplyAdd(term, y, y3);
            term *= u;
            w4 += term;
            term *= u;
            w5 += term;
            w6 = MultiplyAdd(term, u, w6);
        }

        ReadOnlySpan<Vector<double>> ofResponse = [y0, y1, y2, y3];
        ReadOnlySpan<Vector<double>> ofWeights = [w0, w1, w2, w3, w4, w5, w6];
        for (int row = 0; row < Size; row++)
        {
            products[row] = Vector.Sum(ofResponse[row]);
            for (int column = 0; column <= row; column++)
            {
                gram[(row * Size) + column] = Vector.Sum(ofWeights[row + column]);
            }
        }
    }

    /// <summary>Writes X × coefficients, by Horner's rule.</summary>
    [MethodImpl(Innermost)]
    public void Predict(double[] coefficients, Span<double> predictions)
    {
        ReadOnlySpan<double> values = variable;
        Vector<double> centre = Of(standardization.Centre);
        Vector<double> scale = Of(standardization.Scale);
        for (int i = 0; i < values.Length; i += Width)
        {
            Vector<double> u = (Load(values, i) - centre) * scale;
            Vector<double> sum = MultiplyAdd(u, Of(coefficients[3]), Of(coefficients[2]));
            sum = MultiplyAdd(u, sum, Of(coefficients[1]));
            Store(MultiplyAdd(u, sum, Of(coefficients[0])), predictions, i);
        }
    }
}
