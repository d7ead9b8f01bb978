namespace PropensityMatching.Simulations;

/// <summary>How one method fared in one scenario. The moments are over the fits that succeeded.</summary>
internal sealed record Tally(string Scenario, string Method)
{
    public int Samples { get; init; }

    public int FirstSeed { get; init; }

    public int Failures { get; init; }

    public int Fits => Samples - Failures;

    public double Truth { get; init; }

    /// <summary>For a test, <see cref="Coverage"/> is the share of true nulls that it kept.</summary>
    public bool IsTest => double.IsNaN(Truth);

    public double Bias { get; init; }

    /// <summary>The variance of the estimates between samples.</summary>
    public double Variance { get; init; }

    /// <summary>The kurtosis of the estimates, on which the Monte Carlo error of their variance depends.</summary>
    public double Kurtosis { get; init; }

    public double MeanVarianceEstimate { get; init; }

    public double SpreadOfVarianceEstimates { get; init; }

    public double MeanStandardError { get; init; }

    public double SpreadOfStandardErrors { get; init; }

    /// <summary>The share of the library's own intervals that hold the truth.</summary>
    public double Coverage { get; init; }

    /// <summary>The same for the estimate ± 1.96 standard errors.</summary>
    public double NormalCoverage { get; init; }

    /// <summary>Counted only for findings that carry their fit's warnings.</summary>
    public IReadOnlyList<WarningShare> Warnings { get; init; } = [];

    /// <summary>Processor time: the one figure that a rerun changes.</summary>
    public double Seconds { get; init; }

    /// <summary>Sums up one finding for each sample, in which null stands for a failed fit.</summary>
    public static Tally Of(string scenario, Method method, IReadOnlyList<Finding?> findings)
    {
        Finding[] fits = [.. findings.OfType<Finding>()];
        double truth = method.Truth;

        double Mean(Func<Finding, double> value) => fits.Sum(value) / fits.Length;

        double Moment(Func<Finding, double> value, int power)
        {
            double mean = Mean(value);
            return Mean(fit => Math.Pow(value(fit) - mean, power));
        }

        double VarianceOf(Func<Finding, double> value) => Moment(value, 2) * fits.Length / (fits.Length - 1);

        double Share(Predicate<Finding> covers) =>
            Mean(fit => double.IsNaN(fit.StandardError) ? double.NaN : covers(fit) ? 1 : 0);

        return new Tally(scenario, method.Name)
        {
            Samples = findings.Count,
            Failures = findings.Count - fits.Length,
            Truth = truth,
            Bias = Mean(fit => fit.Estimate) - truth,
            Variance = VarianceOf(fit => fit.Estimate),
            Kurtosis = Moment(fit => fit.Estimate, 4) / Math.Pow(Moment(fit => fit.Estimate, 2), 2),
            MeanVarianceEstimate = Mean(fit => fit.StandardError * fit.StandardError),
            SpreadOfVarianceEstimates = Math.Sqrt(VarianceOf(fit => fit.StandardError * fit.StandardError)),
            MeanStandardError = Mean(fit => fit.StandardError),
            SpreadOfStandardErrors = Math.Sqrt(VarianceOf(fit => fit.StandardError)),
            Coverage = Share(fit => fit.Covers(truth)),
            NormalCoverage = Share(fit => Finding.Normal(fit.Estimate, fit.StandardError).Covers(truth)),
            Warnings = WarningShare.Among(fits),
        };
    }
}
