using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The smooth part of an augmented distribution function: Σ (target weight − weight) × Φ((q − μ) / σ).
/// </summary>
internal sealed class NormalMixture(int rows)
{
    private readonly double[] _masses = Arrays.Zeroed<double>(rows);
    private readonly double[] _centres = Arrays.Zeroed<double>(rows);
    private int _count;
    private double _precision;

    [MethodImpl(Hot)]
    public void Set(SampleWeights sample, int arm, double[] means, double spread)
    {
        (double[] targets, double[] weights, double[] members) = (
            sample.TargetWeights,
            sample.Weights,
            sample.Cohort.Arms[arm]);
        (double[] masses, double[] centres, double precision, int count) = (_masses, _centres, 1 / spread, 0);

        // Most rows of a replicate have no mass, so they are squeezed out before the costly passes.
        for (int row = 0; row < means.Length; row++)
        {
            double mass = targets[row] - (weights[row] * members[row]);
            (masses[count], centres[count]) = (mass, means[row] * precision);
            count += BitConverter.DoubleToInt64Bits(mass) << 1 != 0 ? 1 : 0;
        }

        (_count, _precision) = (count, precision);
    }

    /// <summary>The sums over the positive and the negative masses, each of which is monotone in q.</summary>
    [MethodImpl(Hot)]
    public (double Rising, double Falling) At(double value)
    {
        ReadOnlySpan<double> masses = _masses.AsSpan(0, _count),
            centres = _centres.AsSpan(0, _count);
        Vector<double> rising = default,
            falling = default,
            point = Of(value * _precision);
        for (int i = 0; i < masses.Length; i += Width)
        {
            Vector<double> term = Load(masses, i) * NormalLanes.Distribution(point - Load(centres, i));
            rising += Max(term, Vector<double>.Zero);
            falling += Min(term, Vector<double>.Zero);
        }

        return (Vector.Sum(rising), Vector.Sum(falling));
    }
}
