namespace PropensityMatching;

/// <summary>The scale on which two values are compared.</summary>
internal enum ContrastScale
{
    Identity,
    Log,
    Logit,
}

/// <summary>One value of a measure, or its difference from a baseline value on some scale.</summary>
internal sealed record Contrast(int Value, int? Baseline = null, ContrastScale Scale = ContrastScale.Identity)
{
    public static Contrast OfArms(ContrastScale scale) => new(Cohort.Treated, Cohort.Control, scale);

    public double At(double[] values) =>
        Transform(values[Value]) - (Baseline is int baseline ? Transform(values[baseline]) : 0);

    /// <summary>The derivative in each of the measure's values.</summary>
    public double[] Gradient(double[] values)
    {
        double[] gradient = new double[values.Length];
        gradient[Value] = Slope(values[Value]);
        if (Baseline is int baseline)
        {
            gradient[baseline] = -Slope(values[baseline]);
        }

        return gradient;
    }

    /// <summary>The contrast's error terms by the delta method. They may be one of the given arrays.</summary>
    public double[] Combine(Func<int, double[]> termsOf, double[] values)
    {
        double[] terms = termsOf(Value);
        if (Baseline is null && Scale == ContrastScale.Identity)
        {
            return terms;
        }

        double[] combined = Arrays.Uninitialized<double>(terms.Length);
        Vectors.Rescale(terms, 0, Slope(values[Value]), combined);
        if (Baseline is int baseline)
        {
            Vectors.AddMultiple(combined, -Slope(values[baseline]), termsOf(baseline), combined);
        }

        return combined;
    }

    private double Transform(double value) => Scale switch
    {
        ContrastScale.Log => Math.Log(value),
        ContrastScale.Logit => Math.Log(value / (1 - value)),
        _ => value,
    };

    private double Slope(double value) => Scale switch
    {
        ContrastScale.Log => 1 / value,
        ContrastScale.Logit => 1 / (value * (1 - value)),
        _ => 1,
    };
}
