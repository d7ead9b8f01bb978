using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Measures the balance of a sample's covariates.</summary>
internal sealed class BalanceCalculator(WeightedSample sample)
{
    private readonly (string Name, double[] Values)[] _covariates =
        [.. sample.Settings.Formulas.SelectMany(formula => sample.Cohort.DesignOf(formula).Matrix.BalanceColumns).DistinctBy(column => column.Name)];

    public ArmMoments[] Before { get; } = ArmMoments.OfBothArms(sample.RowWeights, sample.Cohort);

    public ArmMoments[] After { get; } = ArmMoments.OfBothArms(sample.Weights, sample.Cohort);

    public BalanceDenominator DefaultDenominator => sample.Settings.Estimand switch
    {
        Estimand.Att => BalanceDenominator.Treated,
        Estimand.Atc => BalanceDenominator.Control,
        _ => BalanceDenominator.Pooled,
    };

    /// <summary>The standardized differences after adjustment alone, which need no sorting.</summary>
    public (string Name, double Difference)[] DifferencesAfter() => ForEachCovariate(sample.Execution, (name, values) =>
        (name, Compare(After, values, Spread(values, DefaultDenominator)).StandardizedDifference));

    // The table is read after the fit, when its cancellation token no longer applies.
    public BalanceTable Tabulate(BalanceDenominator denominator) => new(
        ForEachCovariate(sample.Execution with { Cancellation = default }, (name, values) =>
        {
            (double spread, int[] order) = (Spread(values, denominator), Sorting.Order(values));
            return new CovariateBalance(
                name,
                Compare(Before, values, spread) with { KolmogorovSmirnov = LargestGap(values, order, sample.RowWeights, Before) },
                Compare(After, values, spread) with { KolmogorovSmirnov = LargestGap(values, order, sample.Weights, After) });
        }),
        denominator);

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

    private T[] ForEachCovariate<T>(Execution execution, Func<string, double[], T> measure)
    {
        var results = new T[_covariates.Length];
        execution.ForRows(sample.Cohort.Count).For(
            results.Length, (index, _) => results[index] = measure(_covariates[index].Name, _covariates[index].Values));
        return results;
    }

    private double Spread(double[] values, BalanceDenominator denominator)
    {
        double Variance(int arm) => Before[arm].MeanAndVariance(values).Variance;
        double variance = denominator switch
        {
            BalanceDenominator.Treated => Variance(Cohort.Treated),
            BalanceDenominator.Control => Variance(Cohort.Control),
            BalanceDenominator.WholeSample => new ArmMoments(sample.RowWeights, Vectors.Filled(values.Length, 1)).MeanAndVariance(values).Variance,
            _ => 0,
        };
        return Math.Sqrt(variance > 0 ? variance : (Variance(Cohort.Treated) + Variance(Cohort.Control)) / 2);
    }

    [MethodImpl(Lanes.Hot)]
    private double LargestGap(double[] values, int[] order, double[] weights, ArmMoments[] arms)
    {
        ReadOnlySpan<double> steps = [-1 / arms[Cohort.Control].Total, 1 / arms[Cohort.Treated].Total];
        double gap = 0, largest = 0;
        for (int position = 0; position < order.Length - 1; position++)
        {
            int row = order[position];
            gap += weights[row] * steps[sample.Cohort.ArmOf(row)];
            largest = values[order[position + 1]] > values[row] ? Math.Max(largest, Math.Abs(gap)) : largest;
        }

        return largest;
    }
}
