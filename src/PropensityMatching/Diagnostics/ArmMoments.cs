using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>The totals of one arm's weights, from which weighted means and variances follow.</summary>
internal sealed class ArmMoments
{
    private readonly double[] _weights;
    private readonly double[] _members;
    private readonly double _squares;

    [MethodImpl(Hot)]
    public ArmMoments(double[] weights, double[] members)
    {
        (_weights, _members) = (weights, members);
        Vector<double> total = default,
            squares = default,
            count = default;
        for (int i = 0; i < weights.Length; i += Width)
        {
            Vector<double> weight = Load(weights, i) * Load(members, i);
            total += weight;
            squares = MultiplyAdd(weight, weight, squares);
            count += Vector.ConditionalSelect(
                Vector.GreaterThan(weight, Vector<double>.Zero),
                Of(1),
                Vector<double>.Zero);
        }

        (Total, _squares, Count) = (Vector.Sum(total), Vector.Sum(squares), (int)Vector.Sum(count));
    }

    public double Total { get; }

    /// <summary>The rows that have weight.</summary>
    public int Count { get; }

    /// <summary>Kish's effective sample size, (Σw)² / Σw².</summary>
    public double EffectiveSize => Total * Total / _squares;

    public static ArmMoments[] OfBothArms(double[] weights, Cohort cohort) =>
        Array.ConvertAll(cohort.Arms, members => new ArmMoments(weights, members));

    /// <summary>The mean, and the variance with denominator Σw − Σw² / Σw, which is n − 1 for equal weights.</summary>
    [MethodImpl(Hot)]
    public (double Mean, double Variance) MeanAndVariance(double[] values)
    {
        (double[] weights, double[] members, double origin) = (
            _weights,
            _members,
            values[Array.IndexOf(_members, 1.0)]);
        Vector<double> sums = default,
            squares = default;
        for (int i = 0; i < values.Length; i += Width)
        {
            Vector<double> deviation = Load(values, i) - Of(origin),
                weighted = Load(weights, i) * Load(members, i) * deviation;
            sums += weighted;
            squares = MultiplyAdd(weighted, deviation, squares);
        }

        return (origin + (Vector.Sum(sums) / Total), Variance(Vector.Sum(sums), Vector.Sum(squares)));
    }

    /// <summary>That variance, from the weighted sums of the deviations from any origin and of their squares.</summary>
    public double Variance(double sum, double squares) =>
        squares - (sum * sum / Total) is var spread && Count > 1 && spread > 1e-13 * squares
            ? spread / (Total - (_squares / Total))
            : 0;

    /// <summary>How many rows weigh more than a threshold, and their share of the total.</summary>
    [MethodImpl(Hot)]
    public (int Count, double Share) Above(double threshold)
    {
        Vector<double> total = default,
            count = default;
        for (int i = 0; i < _weights.Length; i += Width)
        {
            Vector<double> weight = Load(_weights, i) * Load(_members, i);
            Vector<long> heavy = Vector.GreaterThan(weight, Of(threshold));
            total += Vector.ConditionalSelect(heavy, weight, Vector<double>.Zero);
            count += Vector.ConditionalSelect(heavy, Of(1), Vector<double>.Zero);
        }

        return ((int)Vector.Sum(count), Vector.Sum(total) / Total);
    }
}
