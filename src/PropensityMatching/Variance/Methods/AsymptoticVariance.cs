namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.Asymptotic"/>.</summary>
public sealed class AsymptoticVariance : VarianceMethod
{
    internal AsymptoticVariance()
        : base(VarianceKind.Asymptotic) { }

    internal bool IsForSmallSamples { get; private set; }

    internal bool IsPublishedForm { get; private set; }

    /// <summary>
    /// Allows for the coefficients fitted, and uses a t interval with Satterthwaite's degrees of freedom. This keeps
    /// the coverage when a few donors carry much of the weight. A survey has its own degrees of freedom, and refuses
    /// it.
    /// </summary>
    /// <exception cref="InvalidOperationException">The published form was asked for.</exception>
    public AsymptoticVariance WithSmallSampleCorrection() => Change(copy => copy.IsForSmallSamples = true);

    /// <summary>
    /// Uses Appendix B of Wang et al. (2024), with its misprints corrected: moments from nearest neighbours in place of
    /// a regression. It serves the ATE after matching on the propensity score, and the fit fails if it is negative.
    /// </summary>
    /// <exception cref="InvalidOperationException">The small-sample correction was asked for.</exception>
    public AsymptoticVariance WithPublishedForm() => Change(copy => copy.IsPublishedForm = true);

    internal override Uncertainty Estimate(VarianceJob job) =>
        IsPublishedForm ? NeighborVariance.Estimate(job.Measure) : MatchingVariance.Estimate(job, IsForSmallSamples);

    private protected override IEnumerable<string?> Describe() =>
        [
            "asymptotic",
            IsForSmallSamples ? "with small-sample correction" : null,
            IsPublishedForm ? "in the published form" : null,
        ];

    private AsymptoticVariance Change(Action<AsymptoticVariance> change) =>
        With(change) is var copy && copy.IsForSmallSamples && copy.IsPublishedForm
            ? throw new InvalidOperationException(
                "The published form has no small-sample correction. Choose one of the two.")
            : copy;
}
