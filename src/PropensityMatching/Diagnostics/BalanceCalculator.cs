using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>Measures the balance of a sample's covariates. A sparse one costs only its entries.</summary>
internal sealed class BalanceCalculator(SampleWeights sample)
{
    // Made when first read, since a trial reviews its own balance and has very many clones.
    public DesignColumn[] Covariates => field ??=
    [
        .. sample.Settings.Formulas
            .SelectMany(formula => sample.Cohort.DesignOf(formula).Matrix.Covariates)
            .DistinctBy(column => column.Name),
    ];

    public ArmMoments[] Before { get; } = ArmMoments.OfBothArms(sample.Cohort.Weights, sample.Cohort);

    public ArmMoments[] After { get; } = ArmMoments.OfBothArms(sample.Weights, sample.Cohort);

    public BalanceDenominator DefaultDenominator => Denominators.Suiting(sample.Settings);

    /// <summary>The standardized differences after adjustment alone, which need no sorting.</summary>
    public double[] DifferencesAfter() => ForEachCovariate(sample.Execution, DifferenceAfter);

    public BalanceTable Tabulate(BalanceDenominator denominator)
    {
        Cohort cohort = sample.Cohort;
        var gapBefore = new DistributionGap(cohort.Weights, Before, cohort);
        var gapAfter = new DistributionGap(sample.Weights, After, cohort);
        ArmMoments? everyone = denominator == BalanceDenominator.WholeSample
            ? new ArmMoments(cohort.Weights, Vectors.Filled(cohort.Count, 1))
            : null;

        CovariateBalance Measure(DesignColumn column)
        {
            double spread = everyone is null
                ? Spread(column, denominator)
                : Math.Sqrt(everyone.MeanAndVariance(column).Variance);
            BucketedValues? buckets = column.IsSparse ? null : new BucketedValues(column.Dense);

            BalanceMeasures Stage(ArmMoments[] arms, DistributionGap gap) => Compare(arms, column, spread) with
            {
                KolmogorovSmirnov = buckets is null ? gap.Largest(column.Sparse) : gap.Largest(buckets),
            };

            return new CovariateBalance(column.Name, Stage(Before, gapBefore), Stage(After, gapAfter))
            {
                Denominator = spread,
            };
        }

        CovariateBalance[] rows = ForEachCovariate(sample.Execution, Measure);
        var labels = new Relabelling(cohort.Source);
        return new BalanceTable([.. rows.Select(row => row with { Label = labels.OfTerm(row.Name) })], denominator);
    }

    private static BalanceMeasures Compare(ArmMoments[] arms, DesignColumn column, double spread)
    {
        (double controlMean, double controlVariance) = arms[Cohort.Control].MeanAndVariance(column);
        (double treatedMean, double treatedVariance) = arms[Cohort.Treated].MeanAndVariance(column);
        return new BalanceMeasures
        {
            TreatedMean = treatedMean,
            ControlMean = controlMean,
            StandardizedDifference = Denominators.Standardize(treatedMean, controlMean, spread),
            VarianceRatio = controlVariance > 0 ? treatedVariance / controlVariance : double.NaN,
        };
    }

    private double Spread(DesignColumn column, BalanceDenominator denominator) => Denominators.Of(
        denominator,
        Before[Cohort.Control].MeanAndVariance(column).Variance,
        Before[Cohort.Treated].MeanAndVariance(column).Variance);

    private double DifferenceAfter(DesignColumn column) => column.IsSparse || sample.Cohort.HasOtherArms
        ? Compare(After, column, Spread(column, DefaultDenominator)).StandardizedDifference
        : DifferenceAfter(column.Dense);

    /// <summary>
    /// Every fit checks balance, so this takes in one pass what the table takes in several: the gap between the
    /// adjusted means, and each arm's sum and sum of squares before adjustment.
    /// </summary>
    [MethodImpl(Hot)]
    private double DifferenceAfter(double[] values)
    {
        double[] before = sample.Cohort.Weights;
        double[] after = sample.Weights;
        double[] treated = sample.Cohort.Arms[Cohort.Treated];
        Vector<double> origin = Of(values[0]);
        Vector<double> controlScale = Of(-1 / After[Cohort.Control].Total);
        Vector<double> treatedScale = Of(1 / After[Cohort.Treated].Total);
        Vector<double> gap = default;
        Vector<double> controlSum = default;
        Vector<double> controlSquares = default;
        Vector<double> treatedSum = default;
        Vector<double> treatedSquares = default;
        for (int i = 0; i < values.Length; i += Width)
        {
            Vector<double> deviation = Load(values, i) - origin;
            Vector<double> isTreated = Load(treated, i);
            Vector<double> scale = MultiplyAdd(isTreated, treatedScale, (Of(1) - isTreated) * controlScale);
            gap += Load(after, i) * deviation * scale;

            Vector<double> weighted = Load(before, i) * deviation;
            Vector<double> ofTreated = weighted * isTreated;
            Vector<double> ofControls = weighted - ofTreated;
            controlSum += ofControls;
            controlSquares = MultiplyAdd(ofControls, deviation, controlSquares);
            treatedSum += ofTreated;
            treatedSquares = MultiplyAdd(ofTreated, deviation, treatedSquares);
        }

        return Vector.Sum(gap) / Denominators.Of(
            DefaultDenominator,
            Before[Cohort.Control].Variance(Vector.Sum(controlSum), Vector.Sum(controlSquares)),
            Before[Cohort.Treated].Variance(Vector.Sum(treatedSum), Vector.Sum(treatedSquares)));
    }

    private T[] ForEachCovariate<T>(Execution execution, Func<DesignColumn, T> measure)
    {
        var results = new T[Covariates.Length];
        execution.ForRows(sample.Cohort.Count).For(results.Length, (index, _) =>
        {
            results[index] = measure(Covariates[index]);
        });
        return results;
    }
}
