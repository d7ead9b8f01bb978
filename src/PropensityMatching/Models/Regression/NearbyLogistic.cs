using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// One thread's gradient of a logistic likelihood under a replicate's weights, near the full fit. With d the change in
/// a row's linear predictor and m = eᵈ − 1, the row's residual is r₀ + a − c m / (1 + p₀m), where
/// a = w(y − p₀) − r₀ and c = w p₀(1 − p₀).
/// </summary>
/// <remarks>
/// Only changes from the full fit are summed in single precision, which takes under half the time. Their rounding is
/// about 10⁻⁷ of the replicate's own deviation, well inside the tolerance at which the solver stops.
/// </remarks>
internal sealed class NearbyLogistic(WhitenedLogistic full)
{
    private const int Rows = Regressors.TileRows;

    // The series for m is exact to single precision up to this size of d.
    private const float LargestChange = 2;

    // For each tile in turn: its rows' a, c and p₀, the first two over the mean weight. Zero past the last row.
    private readonly float[] _terms = Arrays.Zeroed<float>(3 * Rows * full.TileCount);
    private readonly float[] _slopes = new float[Rows];
    private readonly float[] _step = new float[full.Gradient.Length];

    public double[] Gradient { get; } = new double[full.Gradient.Length];

    /// <summary>Takes a replicate's response and weights.</summary>
    [MethodImpl(Innermost)]
    public void Set(double[] response, double[] weights)
    {
        double[] probabilities = full.Probabilities;
        double[] residuals = full.Residuals;
        Vector<double> scale = Of(1 / full.MeanWeight);
        for (int row = 0; row < weights.Length; row += 2 * Width)
        {
            Vector<double> low = Load(probabilities, row);
            Vector<double> high = Load(probabilities, row + Width);
            Vector<double> lowWeight = Load(weights, row);
            Vector<double> highWeight = Load(weights, row + Width);
            Vector<double> lowChange = (lowWeight * (Load(response, row) - low)) - Load(residuals, row);
            Vector<double> highChange =
                (highWeight * (Load(response, row + Width) - high)) - Load(residuals, row + Width);
            Vector<double> lowCurvature = lowWeight * low * (Of(1) - low);
            Vector<double> highCurvature = highWeight * high * (Of(1) - high);

            int place = row + (2 * (row & -Rows));
            Vector.Narrow(lowChange * scale, highChange * scale).CopyTo(_terms, place);
            Vector.Narrow(lowCurvature * scale, highCurvature * scale).CopyTo(_terms, place + Rows);
            Vector.Narrow(low, high).CopyTo(_terms, place + (2 * Rows));
        }
    }

    /// <summary>Sets <see cref="Gradient"/>. Returns false if the coefficients are too far from the full fit.</summary>
    public bool TryDifferentiate(double[] coefficients)
    {
        Vectors.AddMultiple(coefficients, -1, full.Fit.Coefficients, Gradient);
        bool hasMoved = Gradient.AsSpan().ContainsAnyExcept(0);
        full.Fit.Information.ToWhitenedCoefficients(Gradient);
        Gradient[0] *= full.Intercept;
        Vectors.Narrow(Gradient, 1 / full.RootOfWeight, _step);

        Array.Clear(Gradient);
        if (!TrySum(hasMoved))
        {
            return false;
        }

        full.Fit.Information.Correlate(Gradient);
        Vectors.AddMultiple(full.Gradient, full.MeanWeight / full.RootOfWeight, Gradient, Gradient);
        return true;
    }

    // Turns the changes d into the changes of the residuals, in place. Returns whether every d was small enough.
    [MethodImpl(Innermost)]
    private static bool TryToSlopes(ReadOnlySpan<float> terms, Span<float> values)
    {
        Vector<int> isTooFar = default;
        for (int row = 0; row < Rows; row += Vector<float>.Count)
        {
            var change = new Vector<float>(values[row..]);
            isTooFar |= Vector.GreaterThan(Vector.Abs(change), new Vector<float>(LargestChange));
            Vector<float> growth = ExpMinusOne(change);
            var curvature = new Vector<float>(terms[(Rows + row)..]);
            var probability = new Vector<float>(terms[((2 * Rows) + row)..]);
            Vector<float> fall = curvature * growth / MultiplyAdd(probability, growth, Vector<float>.One);
            (new Vector<float>(terms[row..]) - fall).CopyTo(values[row..]);
        }

        return isTooFar == Vector<int>.Zero;
    }

    // Taylor's series at half the argument, then e²ᵗ − 1 = h (h + 2) for h = eᵗ − 1.
    [MethodImpl(Inline)]
    private static Vector<float> ExpMinusOne(Vector<float> x)
    {
        Vector<float> t = x * 0.5f;
        Vector<float> square = t * t;
        Vector<float> even = MultiplyAdd(square, new(1f / 40320), new(1f / 720));
        Vector<float> odd = MultiplyAdd(square, new(1f / 362880), new(1f / 5040));
        even = MultiplyAdd(square, even, new(1f / 24));
        odd = MultiplyAdd(square, odd, new(1f / 120));
        even = MultiplyAdd(square, even, new(1f / 2));
        odd = MultiplyAdd(square, odd, new(1f / 6));
        Vector<float> half = MultiplyAdd(square, MultiplyAdd(t, odd, even), t);
        return half * (half + new Vector<float>(2));
    }

    [MethodImpl(Innermost)]
    private bool TrySum(bool hasMoved)
    {
        for (int index = 0; index < full.TileCount; index++)
        {
            ReadOnlySpan<float> tile = full.Tile(index);
            ReadOnlySpan<float> terms = _terms.AsSpan(3 * Rows * index, 3 * Rows);
            if (hasMoved)
            {
                TileKernels.Combine<float>(tile, _step, _slopes);
                if (!TryToSlopes(terms, _slopes))
                {
                    return false;
                }
            }

            TileKernels.AddProducts(tile, hasMoved ? _slopes : terms, Gradient);
        }

        return true;
    }
}
