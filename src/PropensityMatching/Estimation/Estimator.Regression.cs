namespace PropensityMatching;

// A regression in the adjusted sample, whose predictions are averaged over the target population.
public abstract partial class Estimator<TSelf, TResult>
{
    /// <summary>The regression's terms without the treatment; null if there is none.</summary>
    private protected Formula? RegressionCovariates => Settings.Regression?.CovariatesBeside(Study.Treatment);

    private protected TSelf WithRegression(Adjustment regression)
    {
        regression.Validate(Study);
        EffectTraits effect = Settings.Combination.Effect;
        if (Study.Traits.FollowsClones || Settings.Averaging != Averaging.Normalized)
        {
            throw new InvalidOperationException(
                $"WithCovariates does not go with the adjustment {Study.Traits.Name}"
                + (Settings.Averaging == Averaging.BiasCorrected
                    ? ", whose bias correction is a regression already. Leave it out, or call WithoutBiasCorrection."
                    : ". It serves plain weighting, balancing, strata and matching."));
        }

        if (effect.IsSurvival && regression.Covariates!.Columns.Contains(Study.Treatment))
        {
            throw new InvalidOperationException(
                "WithCovariates takes the treatment in its formula only for MeanDifference. Give the covariates "
                + "alone.");
        }

        Combination combination =
            Settings.Combination with { Effect = effect with { RegressesInSample = true, HasPairedCurves = false } };
        return With(copy => copy.Settings = Settings with
        {
            Regression = regression,
            Combination = combination,
            Caveat = Settings.Variance is null ? null : combination.CaveatAbout(Settings.Variance),
        });
    }
}
