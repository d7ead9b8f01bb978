using static PropensityMatching.Tests.ConformanceTests;

namespace PropensityMatching.Tests;

/// <summary>Which arm is called treated, and the covariates' units, matter to no valid combination.</summary>
public class SymmetryTests
{
    [Theory]
    [MemberData(nameof(Adjustments), MemberType = typeof(ConformanceTests))]
    public void Swapping_the_arms_and_rescaling_covariates_only_mirrors_the_effect(int adjustment)
    {
        StudyData changed = Data.Change("treated", (treated, _) => 1 - treated)
            .Change("x1", (value, _) => 1e7 + (1e4 * value))
            .Change("x3", (value, _) => -1e-6 * value);

        // The ATC is tried as the mirror of the ATT.
        foreach (Case valid in Valid(adjustment).Where(valid => valid.Estimand != Estimand.Atc))
        {
            (Effect original, Effect mirrored) = (Additive(valid.Fit(Data)), Additive(valid.Mirrored.Fit(changed)));

            // Double resampling draws treatments, so its replicates differ once the arms swap. Rows that a bootstrap
            // repeats give full matching several optimal sets, and the draw among those differs too.
            bool drawsByArm = valid.Variance is DoubleResamplingVariance
                || valid is { Adjustment: FullMatchingAdjustment, Variance: BootstrapVariance };
            Effect rescaled = drawsByArm
                ? Additive(valid.Fit(changed.Change("treated", (treated, _) => 1 - treated)))
                : mirrored;
            AssertNear(valid, -mirrored.Estimate, original.Estimate);
            AssertNear(valid, rescaled.StandardError, original.StandardError);
        }
    }

    private static Effect Additive(EffectResult result) =>
        (result as HazardRatioResult)?.LogHazardRatio ?? result.Effects[0];

    private static void AssertNear(Case valid, double actual, double expected) =>
        Assert.True(Math.Abs(actual - expected) < 1e-6, $"{valid}: {actual} against {expected}");
}
