namespace PropensityMatching;

/// <summary>
/// One counted value, or its difference from another on some scale. The limits of a difference lie as far from its
/// centre as those of the two values do from theirs, combined as standard errors are.
/// </summary>
/// <param name="Value">The treated arm's value, or the only one.</param>
/// <param name="Baseline">The control arm's value; null if there is no comparison.</param>
/// <param name="Scale">The scale of the comparison.</param>
/// <param name="Covariance">That of the two values, on the plain scale.</param>
internal sealed record CountedContrast(
    CountedValue Value, CountedValue? Baseline, ContrastScale Scale, double Covariance)
{
    private readonly Lazy<(double Value, double Baseline)> _centres = new(() =>
        (OnScale(Value.Median, Scale), Baseline is null ? 0 : OnScale(Baseline.Median, Scale)));

    /// <summary>The share that the counts have in the limits: 1 with few events, falling to 0 with many.</summary>
    public double Share => Math.Clamp((EventTally.Many - Fewest) / (EventTally.Many - EventTally.Few), 0, 1);

    /// <summary>The estimate. A ratio's is infinite if one value is zero, and NaN if both are.</summary>
    public double Estimate =>
        OnScale(Value.Possible, Scale) - (Baseline is null ? 0 : OnScale(Baseline.Possible, Scale));

    /// <summary>The difference of the medians, which is always finite.</summary>
    public double Centre => _centres.Value.Value - _centres.Value.Baseline;

    public double DegreesOfFreedom => Math.Min(Value.DegreesOfFreedom, (Baseline ?? Value).DegreesOfFreedom);

    /// <summary>The fewest events or non-events behind either value.</summary>
    public double Fewest => Math.Min(Value.Fewest, (Baseline ?? Value).Fewest);

    /// <summary>The contrast of a measure's values, with the variances that its engine gives.</summary>
    public static CountedContrast? Of(Inference inference, Contrast contrast, EventTally[] tallies)
    {
        if (!tallies[contrast.Value].HasFew && !tallies[contrast.Baseline ?? contrast.Value].HasFew)
        {
            return null;
        }

        CountedValue ValueOf(int index) => tallies[index].Of(
            inference.Job.Measure.Values[index],
            inference.SpreadOf(new Contrast(index)).Variance,
            inference.Analysis.Cohort.DegreesOfFreedom);
        CountedValue value = ValueOf(contrast.Value);
        if (contrast.Baseline is not int other)
        {
            return new CountedContrast(value, null, contrast.Scale, 0);
        }

        CountedValue baseline = ValueOf(other);
        double ofDifference = inference.SpreadOf(new Contrast(contrast.Value, other)).Variance;
        double covariance = (value.Variance + baseline.Variance - ofDifference) / 2;
        return new CountedContrast(value, baseline, contrast.Scale, covariance);
    }

    public double Limit(Side side, double tail)
    {
        double limit = OnScale(Value.Limit(side, tail), Scale);
        if (Baseline is null)
        {
            return limit;
        }

        Side opposite = side == Side.Lower ? Side.Upper : Side.Lower;
        double first = Math.Abs(limit - _centres.Value.Value);
        double second = Math.Abs(OnScale(Baseline.Limit(opposite, tail), Scale) - _centres.Value.Baseline);
        double correlation = Math.Clamp(Covariance / Math.Sqrt(Value.WholeVariance * Baseline.WholeVariance), -1, 1);
        double reach = double.IsFinite(first + second)
            ? Math.Sqrt(Math.Pow(first - second, 2) + (2 * (1 - correlation) * first * second))
            : double.PositiveInfinity;
        return Centre + ((int)side * reach);
    }

    /// <summary>A comparison and its standard error, once each arm has its half event (Haldane's rule).</summary>
    public (double Estimate, double Error) WithHalfEvents()
    {
        var contrast = new Contrast(0, 1, Scale);
        double[] means = [Value.Mean, Baseline!.Mean];
        double[] slopes = contrast.Gradient(means);
        double variance = (slopes[0] * slopes[0] * Value.WholeVariance)
            + (slopes[1] * slopes[1] * Baseline.WholeVariance)
            + (2 * slopes[0] * slopes[1] * Covariance);
        return (contrast.At(means), Math.Sqrt(variance));
    }

    private static double OnScale(double value, ContrastScale scale) => new Contrast(0, null, scale).At([value]);
}
