namespace PropensityMatching;

/// <summary>Explains why no weights give an arm the means of the target population.</summary>
/// <param name="sample">The sample, with its target weights.</param>
/// <param name="arm">The arm that was to be reweighted.</param>
/// <param name="baseWeights">Its row weights, zero in the other arm.</param>
/// <param name="nearest">The weights that come nearest the means.</param>
internal sealed class UnmetMeans(SampleWeights sample, int arm, double[] baseWeights, double[] nearest)
{
    // A column is named if it falls short by this share of the worst column's shortfall.
    private const double NamedShare = 0.2;

    private string ArmName => sample.Cohort.Describe(arm);

    public EstimationException Refuse(DesignMatrix matrix)
    {
        Shortfall[] shortfalls =
        [
            .. matrix.Covariates.Where(column => column.Term >= 0)
                .Select(Measure)
                .OrderByDescending(shortfall => shortfall.InStandardDeviations),
        ];
        string[] outOfRange = [.. shortfalls.Where(shortfall => shortfall.IsOutOfRange).Select(DescribeRange)];
        string cause = outOfRange.Length > 0
            ? $"No weights can meet {Phrases.List(outOfRange)}"
            : $"No weights can meet {NamesOfWorst(shortfalls)} together with the other terms";
        return new EstimationException(
            $"Entropy balancing cannot give the {ArmName} rows the means of the target population. {cause}. Leave out "
                + "the rows that have no counterpart, merge rare levels, balance fewer terms, or choose another "
                + "estimand.");
    }

    private static string NamesOfWorst(Shortfall[] worstFirst)
    {
        double least = NamedShare * worstFirst[0].InStandardDeviations;
        return Phrases.Names(
            worstFirst.Where(shortfall => !(shortfall.InStandardDeviations < least)).Select(worst => worst.Name));
    }

    private static double Mean(double[] values, double[] weights) =>
        Vectors.Dot(values, weights) / Vectors.Sum(weights);

    private Shortfall Measure(DesignColumn column)
    {
        double[] values = column.ToDense(baseWeights.Length);
        double[] inArm = [.. values.Where((_, row) => baseWeights[row] > 0)];
        double target = Mean(values, sample.TargetWeights);
        double scale = Standardization.Of(values).Scale;
        double beyondRange = Math.Abs(target - Math.Clamp(target, inArm.Min(), inArm.Max()));
        return new Shortfall(column.Name, target, inArm.Min(), inArm.Max())
        {
            InStandardDeviations = scale * Math.Abs(target - Mean(values, nearest)),
            IsOutOfRange = scale * beyondRange > 1e-9,
        };
    }

    private string DescribeRange(Shortfall shortfall)
    {
        string range = shortfall.Lowest == shortfall.Highest
            ? $"all have {Phrases.Number(shortfall.Lowest)}"
            : $"range from {Phrases.Number(shortfall.Lowest)} to {Phrases.Number(shortfall.Highest)}";
        return $"{Wording.Quote(shortfall.Name)} (a mean of {Phrases.Number(shortfall.Target)}, where the {ArmName} "
            + $"rows {range})";
    }

    private sealed record Shortfall(string Name, double Target, double Lowest, double Highest)
    {
        public double InStandardDeviations { get; init; }

        public bool IsOutOfRange { get; init; }
    }
}
