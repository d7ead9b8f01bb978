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
    /// <summary>In units of σ. This near its centre, a series of degree 8 errs by under 10⁻⁹ of the mass.</summary>
    public const double Reach = 0.25;

    // The total and its first eight derivatives at the centre, in units of σ.
    private readonly double[] _series = new double[9];
    private readonly double[] _masses = Arrays.Zeroed<double>(rows);
    private readonly double[] _centres = Arrays.Zeroed<double>(rows);
    private int _count;
    private double _precision;
    private double _centre;

    [MethodImpl(Innermost)]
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
        _centre = double.NaN;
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

    /// <summary>
    /// The total at a point, from its Taylor series about a centre within <see cref="Reach"/>. One pass gives a series,
    /// which then serves the neighbouring points.
    /// </summary>
    /// <param name="value">The point.</param>
    /// <param name="lead">The heading of the search, −1, 0 or 1, in which a new centre is laid.</param>
    [MethodImpl(Hot)]
    public double Near(double value, int lead)
    {
        double point = value * _precision;
        if (!(Math.Abs(point - _centre) <= Reach))
        {
            // Just short of the reach, so that rounding cannot leave the point outside it.
            Expand(point + (0.99 * lead * Reach));
        }

        double total = 0;
        for (int power = _series.Length - 1; power >= 0; power--)
        {
            total = _series[power] + (total * (point - _centre) / (power + 1));
        }

        return total;
    }

    // The k-th derivative of Φ(z) is (−1)ᵏ⁻¹ Heₖ₋₁(z) φ(z), with He the Hermite polynomials. They follow from the sums
    // of mass × φ(z) × zʲ, here named by j.
    [MethodImpl(Innermost)]
    private void Expand(double centre)
    {
        ReadOnlySpan<double> masses = _masses.AsSpan(0, _count);
        ReadOnlySpan<double> centres = _centres.AsSpan(0, _count);
        Vector<double> total = default, s0 = total, s1 = total, s2 = total, s3 = total;
        Vector<double> s4 = total, s5 = total, s6 = total, s7 = total;
        for (int i = 0; i < masses.Length; i += Width)
        {
            // Beyond 40 the density is nil, and the powers must not overflow.
            Vector<double> z = Clamp(Of(centre) - Load(centres, i), Of(-40), Of(40));
            Vector<double> mass = Load(masses, i);
            Vector<double> term = mass * NormalLanes.Density(z);
            Vector<double> tail = term * NormalLanes.MillsRatio(Vector.Abs(z));
            total += Vector.ConditionalSelect(Vector.LessThan(z, Vector<double>.Zero), tail, mass - tail);
            Vector<double> square = z * z;
            s0 += term;
            s1 = MultiplyAdd(term, z, s1);
            term *= square;
            s2 += term;
            s3 = MultiplyAdd(term, z, s3);
            term *= square;
            s4 += term;
            s5 = MultiplyAdd(term, z, s5);
            term *= square;
            s6 += term;
            s7 = MultiplyAdd(term, z, s7);
        }

        _centre = centre;
        _series[0] = Vector.Sum(total);
        _series[1] = Vector.Sum(s0);
        _series[2] = -Vector.Sum(s1);
        _series[3] = Vector.Sum(s2 - s0);
        _series[4] = -Vector.Sum(s3 - (3 * s1));
        _series[5] = Vector.Sum(s4 - (6 * s2) + (3 * s0));
        _series[6] = -Vector.Sum(s5 - (10 * s3) + (15 * s1));
        _series[7] = Vector.Sum(s6 - (15 * s4) + (45 * s2) - (15 * s0));
        _series[8] = -Vector.Sum(s7 - (21 * s5) + (105 * s3) - (105 * s1));
    }

    /// <summary>The sums over the positive and the negative masses, each of which is monotone in q.</summary>
    internal readonly record struct Sums(double Rising, double Falling);
}
