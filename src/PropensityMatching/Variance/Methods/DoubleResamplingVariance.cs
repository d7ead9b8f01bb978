namespace PropensityMatching;

/// <summary>See <see cref="VarianceMethod.DoubleResampling"/>.</summary>
public sealed class DoubleResamplingVariance : ResamplingVariance<DoubleResamplingVariance>
{
    private int _strata = 5;
    private bool _resamplesRows;

    internal DoubleResamplingVariance(int replicates)
        : base(nameof(DoubleResampling), replicates) => UsesPercentiles = true;

    internal override bool ServesManyArms => false;

    /// <summary>
    /// Resamples rows in place of the published normal multipliers. Only this form captures the precision gained by
    /// estimating the score, so the other is conservative when covariates predict the outcome well.
    /// </summary>
    public DoubleResamplingVariance WithRowResampling() =>
        With<DoubleResamplingVariance>(copy => copy._resamplesRows = true);

    /// <summary>Sets the number of score strata within which match counts are imputed. The default is 5.</summary>
    public DoubleResamplingVariance WithStrata(int strata) =>
        With<DoubleResamplingVariance>(copy => copy._strata = Require.Between(strata, 1, 10_000));

    internal override Suitability? Judge(Combination combination) =>
        combination is { Adjustment: { ReusesDonors: true, UsesPropensityAlone: true }, IsCohort: true }
        && combination.Effect is { HasInfluence: true, RegressesInSample: false }
            ? Suitability.OnRequest
            : null;

    internal override string ReferenceFor(Combination combination) => Citations.Wang;

    internal override Uncertainty Estimate(VarianceJob job) =>
        DoubleResampler.Estimate(job, Replicates, _strata, _resamplesRows);

    private protected override Options Declare(StoredSetting stored) =>
        DeclareReplicates(stored)
            .Whole("Strata", _strata, (old, strata) => old.WithStrata(strata))
            .Flag("RowResampling", _resamplesRows, old => old.WithRowResampling());

    private protected override IEnumerable<string?> Describe() =>
        [
            $"double resampling {(_resamplesRows ? "of rows" : "with multipliers")}",
            Phrases.Count(_strata, "stratum", "strata"),
            DescribeReplicates(),
        ];
}
