namespace PropensityMatching;

/// <summary>What a sum of squared terms allows for.</summary>
internal enum Allowance
{
    FixedWeights,
    Models,
    ModelsAndLeverage,
}

/// <summary>
/// A weigher whose models are fitted to other rows than the cohort's, as those of a trial are. The engines that work by
/// row cannot walk its steps, so it runs their methods over its own independent units.
/// </summary>
internal interface IOwnUnits
{
    Uncertainty Linearize(VarianceJob job, Allowance allowance);

    /// <summary>Redraws the units, and refits every model.</summary>
    Uncertainty Bootstrap(VarianceJob job, int replicates);
}
