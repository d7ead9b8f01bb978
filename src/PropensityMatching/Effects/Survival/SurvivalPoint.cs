namespace PropensityMatching;

/// <summary>A survival curve just after one event time, with its pointwise confidence limits.</summary>
public readonly record struct SurvivalPoint
{
    /// <summary>The time.</summary>
    public double Time { get; internal init; }

    /// <summary>The probability of surviving beyond it.</summary>
    public double Survival { get; internal init; }

    /// <summary>The standard error of that probability.</summary>
    public double StandardError { get; internal init; }

    /// <summary>The lower limit, from the log-log scale.</summary>
    public double Lower { get; internal init; }

    /// <summary>The upper limit, from the log-log scale.</summary>
    public double Upper { get; internal init; }

    internal static SurvivalPoint Of(double time, double survival, double variance, double critical)
    {
        double error = Math.Sqrt(variance);
        double reach = survival is > 0 and < 1 ? Math.Exp(critical * error / (survival * -Math.Log(survival))) : 1;
        return new SurvivalPoint
        {
            Time = time,
            Survival = survival,
            StandardError = error,
            Lower = Math.Pow(survival, reach),
            Upper = Math.Pow(survival, 1 / reach),
        };
    }
}
