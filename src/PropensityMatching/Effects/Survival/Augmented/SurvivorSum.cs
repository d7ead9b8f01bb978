using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// Σ amountᵢ exp(−rateᵢ eˣ), which is wanted at as many x as it has terms. It is smooth in x, so it is interpolated,
/// and an ascending sweep costs a few passes over the terms. The two arrays are the caller's.
/// </summary>
internal sealed class SurvivorSum
{
    // Panels this wide interpolate to about 1e-9.
    private const double PanelWidth = 2;
    private static readonly Chebyshev Interpolation = new(nodeCount: 16);

    private readonly double[] _amounts;
    private readonly double[] _rates;
    private readonly SmoothFunction _interpolated;

    public SurvivorSum(double[] amounts, double[] rates)
    {
        _amounts = amounts;
        _rates = rates;
        _interpolated = new SmoothFunction(Exactly, Interpolation);
        Reset();
    }

    /// <summary>Forgets what was interpolated, because the arrays have changed.</summary>
    public void Reset() => _interpolated.Reset(PanelWidth);

    public double At(double x) => _interpolated.At(x, lead: 1);

    [MethodImpl(Hot)]
    private double Exactly(double x)
    {
        double[] amounts = _amounts;
        double[] rates = _rates;
        Vector<double> sum = default;
        Vector<double> scale = Of(-Math.Exp(x));
        for (int i = 0; i < rates.Length; i += Width)
        {
            sum = MultiplyAdd(Load(amounts, i), Exp(scale * Load(rates, i)), sum);
        }

        return Vector.Sum(sum);
    }
}
