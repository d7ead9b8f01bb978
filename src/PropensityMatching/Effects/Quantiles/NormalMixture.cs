using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The smooth part of an augmented distribution function: Σ (target weight − weight) × Φ((q − μ) / σ).
/// It owns the masses in brackets and the centres μ / σ, of the rows whose mass is not zero.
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
        double[] targets = sample.TargetWeights;
        double[] weights = sample.Weights;
        double[] members = sample.Cohort.Arms[arm];
        double[] masses = _masses;
        double[] centres = _centres;
        double precision = 1 / spread;
        int count = 0;

        // Most rows of a replicate have no mass, so they are squeezed out before the costly passes.
        for (int row = 0; row < means.Length; row++)
        {
            double mass = targets[row] - (weights[row] * members[row]);
            masses[count] = mass;
            centres[count] = means[row] * precision;
            count += Math.Abs(mass) > 0 ? 1 : 0;
        }

        _count = count;
        _precision = precision;
    }

    [MethodImpl(Hot)]
    public Sums At(double value)
    {
        ReadOnlySpan<double> masses = _masses.AsSpan(0, _count);
        ReadOnlySpan<double> centres = _centres.AsSpan(0, _count);
        Vector<double> rising = default;
        Vector<double> falling = default;
        Vector<double> point = Of(value * _precision);
        for (int i = 0; i < masses.Length; i += Width)
        {
            Vector<double> term = Load(masses, i) * NormalLanes.Distribution(point - Load(centres, i));
            rising += Max(term, Vector<double>.Zero);
            falling += Min(term, Vector<double>.Zero);
        }

        return new Sums(Vector.Sum(rising), Vector.Sum(falling));
    }

    /// <summary>The sums over the positive and the negative masses, each of which is monotone in q.</summary>
    internal readonly record struct Sums(double Rising, double Falling)
    {
        public double Total => Rising + Falling;
    }
}
