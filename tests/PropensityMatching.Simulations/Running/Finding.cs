namespace PropensityMatching.Simulations;

/// <summary>What one sample gave.</summary>
internal sealed record Finding(double Estimate, double StandardError, double Lower, double Upper)
{
    private const double NormalQuantile = 1.959964;

    public IReadOnlyList<StudyWarning> Warnings { get; init; } = [];

    /// <summary>For a test, which has no interval: whether it kept the null.</summary>
    public bool? KeepsNull { get; private init; }

    public static implicit operator Finding(Effect effect) =>
        new(effect.Estimate, effect.StandardError, effect.Lower, effect.Upper);

    /// <summary>An effect with the warnings of its fit, so that their shares are counted.</summary>
    public static Finding Of(Effect effect, IReadOnlyList<StudyWarning> warnings) =>
        (Finding)effect with { Warnings = warnings };

    /// <summary>A test at the 5% level. Its method's truth is <see cref="Method.TrueNull"/>.</summary>
    public static Finding OfTest(double pValue) => new(pValue, 0, 0, 0) { KeepsNull = pValue >= 0.05 };

    /// <summary>An estimate with the interval of ±1.96 standard errors.</summary>
    public static Finding Normal(double estimate, double standardError) => new(
        estimate,
        standardError,
        estimate - (NormalQuantile * standardError),
        estimate + (NormalQuantile * standardError));

    public bool Covers(double truth) => KeepsNull ?? (Lower <= truth && truth <= Upper);
}
