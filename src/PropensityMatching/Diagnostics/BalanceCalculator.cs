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
    public double[] DifferencesAfter()
    {
        bool IsInPass(DesignColumn column) => !column.IsSparse && !sample.Cohort.HasOtherArms;
        double[] differences = ForEachCovariate(sample.Execution, column => IsInPass(column)
            ? double.NaN
            : Compare(After, column, Spread(column, DefaultDenominator)).StandardizedDifference);

        double[][] dense = Array.ConvertAll(Array.FindAll(Covariates, IsInPass), column => column.Dense);
        double[] ofDense = new DifferencePass(sample, Before, After).Over(dense);
        for (int column = 0, next = 0; next < ofDense.Length; column++)
        {
            if (IsInPass(Covariates[column]))
            {
                differences[column] = ofDense[next++];
            }
        }

        return differences;
    }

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
