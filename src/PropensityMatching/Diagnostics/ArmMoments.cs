using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>The totals of one arm's weights, from which weighted means and variances follow.</summary>
/// <remarks>It only reads its arrays, which have a value for each row of the cohort.</remarks>
internal sealed class ArmMoments
{
    // A spread below this share of the sum of squares is rounding error.
    private const double Rounding = 1e-13;

    private readonly double[] _weights;
    private readonly double[] _members;
    private readonly double _squares;

    /// <param name="weights">The weights of all rows.</param>
    /// <param name="members">1 for a row of the arm, and 0 for any other.</param>
    [MethodImpl(Hot)]
    public ArmMoments(double[] weights, double[] members)
    {
        _weights = weights;
        _members = members;
        Vector<double> total = default;
        Vector<double> squares = default;
        Vector<double> count = default;
        for (int i = 0; i < weights.Length; i += Width)
        {
            Vector<double> weight = Load(weights, i) * Load(members, i);
            Vector<long> hasWeight = Vector.GreaterThan(weight, Vector<double>.Zero);
            total += weight;
            squares = MultiplyAdd(weight, weight, squares);
            count += Vector.ConditionalSelect(hasWeight, Of(1), Vector<double>.Zero);
        }

        Total = Vector.Sum(total);
        Count = (int)Vector.Sum(count);
        _squares = Vector.Sum(squares);
    }

    public double Total { get; }

    /// <summary>The rows that have weight.</summary>
    public int Count { get; }

    /// <summary>Kish's effective sample size, (Σw)² / Σw².</summary>
    public double EffectiveSize => Total * Total / _squares;

    public static ArmMoments[] OfBothArms(double[] weights, Cohort cohort) =>
        Array.ConvertAll(cohort.Arms[..2], members => new ArmMoments(weights, members));

    /// <summary>Each row's weight as a share of its arm's, negative for a control.</summary>
    public static double[] SignedShares(double[] weights, ArmMoments[] arms, Cohort cohort)
    {
        double control = 1 / arms[Cohort.Control].Total;
        double treated = 1 / arms[Cohort.Treated].Total;
        double[] shares = Arrays.Uninitialized<double>(weights.Length);
        Vectors.Rescale(cohort.Arms[Cohort.Treated], control / (treated + control), treated + control, shares);
        Vectors.Multiply(shares, weights, shares);
        return cohort.WithoutOtherArms(shares);
    }

    /// <summary>The mean, and the variance with denominator Σw − Σw² / Σw, which is n − 1 for equal weights.</summary>
    public (double Mean, double Variance) MeanAndVariance(DesignColumn column) =>
        column.IsSparse ? MeanAndVariance(column.Sparse) : MeanAndVariance(column.Dense);

    /// <inheritdoc cref="MeanAndVariance(DesignColumn)"/>
    [MethodImpl(Hot)]
    public (double Mean, double Variance) MeanAndVariance(double[] values)
    {
        // Deviations from one of the arm's own values keep the mean of a constant exact.
        double origin = values[Array.IndexOf(_members, 1.0)];
        double[] weights = _weights;
        double[] members = _members;
        Vector<double> sums = default;
        Vector<double> squares = default;
        for (int i = 0; i < values.Length; i += Width)
        {
            Vector<double> deviation = Load(values, i) - Of(origin);
            Vector<double> weighted = Load(weights, i) * Load(members, i) * deviation;
            sums += weighted;
            squares = MultiplyAdd(weighted, deviation, squares);
        }

        return (origin + (Vector.Sum(sums) / Total), Variance(Vector.Sum(sums), Vector.Sum(squares)));
    }

    /// <summary>That variance, from the weighted sums of the deviations from any origin and of their squares.</summary>
    public double Variance(double sum, double squares)
    {
        double spread = squares - (sum * sum / Total);
        return Count > 1 && spread > Rounding * squares ? spread / (Total - (_squares / Total)) : 0;
    }

    /// <summary>How many rows weigh more than a threshold, and their share of the total.</summary>
    [MethodImpl(Hot)]
    public (int Count, double Share) Above(double threshold)
    {
        Vector<double> total = default;
        Vector<double> count = default;
        for (int i = 0; i < _weights.Length; i += Width)
        {
            Vector<double> weight = Load(_weights, i) * Load(_members, i);
            Vector<long> heavy = Vector.GreaterThan(weight, Of(threshold));
            total += Vector.ConditionalSelect(heavy, weight, Vector<double>.Zero);
            count += Vector.ConditionalSelect(heavy, Of(1), Vector<double>.Zero);
        }

        return ((int)Vector.Sum(count), Vector.Sum(total) / Total);
    }

    [MethodImpl(Hot)]
    private (double Mean, double Variance) MeanAndVariance(SparseColumn column)
    {
        double sum = 0;
        double squares = 0;
        int count = 0;
        for (int entry = 0; entry < column.Rows.Length; entry++)
        {
            double weight = _weights[column.Rows[entry]] * _members[column.Rows[entry]];
            double value = column.Values?[entry] ?? 1;
            sum += weight * value;
            squares += weight * value * value;
            count += weight > 0 ? 1 : 0;
        }

        // A code that every row has must not differ between the arms by rounding.
        return column.Values is null && count == Count ? (1, 0) : (sum / Total, Variance(sum, squares));
    }
}
