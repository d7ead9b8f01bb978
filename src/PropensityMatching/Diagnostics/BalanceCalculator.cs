using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>Measures the balance of a sample's covariates.</summary>
internal sealed class BalanceCalculator(SampleWeights sample)
{
    private readonly (string Name, double[] Values)[] _covariates =
    [
        .. sample
            .Settings.Formulas.SelectMany(formula => sample.Cohort.DesignOf(formula).Matrix.BalanceColumns)
            .DistinctBy(column => column.Name),
    ];

    public ArmMoments[] Before { get; } = ArmMoments.OfBothArms(sample.Cohort.Weights, sample.Cohort);

    public ArmMoments[] After { get; } = ArmMoments.OfBothArms(sample.Weights, sample.Cohort);

    public BalanceDenominator DefaultDenominator =>
        sample.Settings.Estimand switch
        {
            Estimand.Att => BalanceDenominator.Treated,
            Estimand.Atc => BalanceDenominator.Control,
            _ => BalanceDenominator.Pooled,
        };

    /// <summary>The standardized differences after adjustment alone, which need no sorting.</summary>
    public (string Name, double Difference)[] DifferencesAfter() =>
        ForEachCovariate(sample.Execution, (name, values) => (name, DifferenceAfter(values)));

    // The table is read after the fit, when its cancellation token no longer applies.
    public BalanceTable Tabulate(BalanceDenominator denominator) =>
        new(ForEachCovariate(sample.Execution with { Cancellation = default }, (name, values) =>
            {
                (double spread, int[] order) = (Spread(values, denominator), Sorting.Order(values));
                return new CovariateBalance(
                    name,
                    Compare(Before, values, spread) with
                    {
                        KolmogorovSmirnov = LargestGap(values, order, sample.Cohort.Weights, Before),
                    },
                    Compare(After, values, spread) with
                    {
                        KolmogorovSmirnov = LargestGap(values, order, sample.Weights, After),
                    });
            }), denominator);

    private static BalanceMeasures Compare(ArmMoments[] arms, double[] values, double spread)
    {
        (double controlMean, double controlVariance) = arms[Cohort.Control].MeanAndVariance(values);
        (double treatedMean, double treatedVariance) = arms[Cohort.Treated].MeanAndVariance(values);
        return new BalanceMeasures
        {
            TreatedMean = treatedMean,
            ControlMean = controlMean,
            StandardizedDifference = treatedMean == controlMean ? 0 : (treatedMean - controlMean) / spread,
            VarianceRatio = controlVariance > 0 ? treatedVariance / controlVariance : double.NaN,
        };
    }

    // Every fit checks balance, so this makes one pass where the table makes several.
    [MethodImpl(Hot)]
    private double DifferenceAfter(double[] values)
    {
        (double[] before, double[] after, double[] treated) = (
            sample.Cohort.Weights,
            sample.Weights,
            sample.Cohort.Arms[Cohort.Treated]);
        Vector<double> origin = Of(values[0]),
            gap = default,
            sum0 = gap,
            sum1 = gap,
            squares0 = gap,
            squares1 = gap;
        Vector<double> controlShare = Of(-1 / After[Cohort.Control].Total),
            treatedShare = Of(1 / After[Cohort.Treated].Total);
        for (int i = 0; i < values.Length; i += Width)
        {
            Vector<double> deviation = Load(values, i) - origin,
                arm = Load(treated, i),
                weighted = Load(before, i) * deviation;
            Vector<double> ofTreated = weighted * arm,
                ofControls = weighted - ofTreated;
            gap += Load(after, i) * deviation * MultiplyAdd(arm, treatedShare, (Of(1) - arm) * controlShare);
            (sum0, squares0) = (sum0 + ofControls, MultiplyAdd(ofControls, deviation, squares0));
            (sum1, squares1) = (sum1 + ofTreated, MultiplyAdd(ofTreated, deviation, squares1));
        }

        return Vector.Sum(gap)
            / Spread(
                DefaultDenominator,
                Before[Cohort.Control].Variance(Vector.Sum(sum0), Vector.Sum(squares0)),
                Before[Cohort.Treated].Variance(Vector.Sum(sum1), Vector.Sum(squares1)));
    }

    private T[] ForEachCovariate<T>(Execution execution, Func<string, double[], T> measure)
    {
        var results = new T[_covariates.Length];
        execution
            .ForRows(sample.Cohort.Count)
            .For(results.Length, (index, _) =>
                results[index] = measure(_covariates[index].Name, _covariates[index].Values));
        return results;
    }

    private double Spread(double[] values, BalanceDenominator denominator) =>
        denominator == BalanceDenominator.WholeSample
            ? Math.Sqrt(
                new ArmMoments(sample.Cohort.Weights, Vectors.Filled(values.Length, 1)).MeanAndVariance(values).Variance)
            : Spread(
                denominator,
                Before[Cohort.Control].MeanAndVariance(values).Variance,
                Before[Cohort.Treated].MeanAndVariance(values).Variance);

    private static double Spread(BalanceDenominator denominator, double controlVariance, double treatedVariance) =>
        Math.Sqrt(
            denominator switch
            {
                BalanceDenominator.Treated when treatedVariance > 0 => treatedVariance,
                BalanceDenominator.Control when controlVariance > 0 => controlVariance,
                _ => (treatedVariance + controlVariance) / 2,
            });

    [MethodImpl(Hot)]
    private double LargestGap(double[] values, int[] order, double[] weights, ArmMoments[] arms)
    {
        ReadOnlySpan<double> steps = [-1 / arms[Cohort.Control].Total, 1 / arms[Cohort.Treated].Total];
        double gap = 0,
            largest = 0;
        for (int position = 0; position < order.Length - 1; position++)
        {
            int row = order[position];
            gap += weights[row] * steps[sample.Cohort.ArmOf(row)];
            largest = values[order[position + 1]] > values[row] ? Math.Max(largest, Math.Abs(gap)) : largest;
        }

        return largest;
    }
}
