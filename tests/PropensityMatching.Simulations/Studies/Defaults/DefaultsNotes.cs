namespace PropensityMatching.Simulations;

/// <summary>The prose of the section on default intervals.</summary>
internal static class DefaultsNotes
{
    public const string Limits = """
        These figures hold for right models and good overlap. An interval allows for chance and not for bias, so it
        covers less when a model is wrong, when strata are few, or when pairs run short of close controls.
        """;

    public static string Design(int samples, int samplesOfMeans) =>
        $"""
            Every default of the table of valid combinations, on {samples:N0} samples of 1,000 rows, or
            {samplesOfMeans:N0} for the mean, which is cheap. Each cell has the coverage in percent, with a Monte Carlo
            error of 0.7 (0.4 for the mean), then the mean variance estimate over the true variance.
            A coverage outside 93% to 97.5% is in bold.

            - Six normal covariates have logit e = a + (x1 + x2) / 2, with a = 0 for the ATE and −1.5 for the ATT. The
              ATC mirrors the ATT, which the conformance tests check.
            - The log hazard, and the mean outcome, is 0.4 x1 + 0.4 x2 + x3 + x4 − x5. Censoring is uniform up to 10,
              and τ is 3. Treatment changes only the mean, by 1 + (x1 + x3) / 2; for the regressions, not at all.
            - `None` gets arms assigned in turn, since it removes no confounding.
            - A survey has 10 strata of 4 clusters, with a tenth of each covariate's variance between clusters, and
              weights from 5 to 14. It ships 40 jackknife or {PrognosticDesign.BootstrapWeights} bootstrap weights.
            - A default that would draw 500 replicates draws {DefaultFit.Replicates} here.
            """;
}
