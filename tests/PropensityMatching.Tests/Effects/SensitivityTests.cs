using CsCheck;

namespace PropensityMatching.Tests;

public class SensitivityTests
{
    private static readonly Sensitivity Published = Sensitivity.FromSummary(195.379, 1.087, 217.646, 0.834, -0.014);

    [Fact]
    public void The_worked_example_of_Lin_Ni_and_Lu_is_reproduced()
    {
        // The paper rounds the factor to 1.097 and z to 1.64. This pair of associations gives exactly its factor.
        SensitivityBound rounded = Published.Bound(1.097, 1e15),
            exact = Published.Bound(1.4, 1.45);

        rounded.Bound.Should().BeApproximately(-3.169, 0.0005);
        Math.Pow(rounded.StandardError, 2).Should().BeApproximately(1.962, 0.001);
        (rounded.Bound + (1.64 * rounded.StandardError)).Should().BeApproximately(-0.872, 0.001);
        exact.BoundingFactor.ShouldBeNear(1.4 * 1.45 / 1.85);
        exact.ConfidenceLimit.ShouldBeNear(exact.Bound + (1.6448536 * exact.StandardError));
        exact.ConfidenceLimit.Should().BeInRange(-0.872, -0.8);
    }

    [Theory]
    [InlineData(SensitivityTarget.MatchedSample)]
    [InlineData(SensitivityTarget.Treated)]
    [InlineData(SensitivityTarget.Controls)]
    [InlineData(SensitivityTarget.Everyone)]
    public void The_equal_pair_brings_the_bound_to_zero(SensitivityTarget target)
    {
        Sensitivity sensitivity = Published.WithTarget(target);
        EValue value = sensitivity.EValue;

        sensitivity.Bound(value.Estimate, value.Estimate).Bound.Should().BeApproximately(0, 1e-9);
        sensitivity
            .Bound(value.ConfidenceLimit, value.ConfidenceLimit)
            .ConfidenceLimit.Should()
            .BeApproximately(0, 1e-9);
    }

    [Fact]
    public void No_binary_confounder_takes_the_true_effect_past_its_bound() =>
        Gen.Double[0.05, 0.95]
            .Array[6]
            .Sample(
                draws =>
                {
                    // The share with the confounder in each arm, and each arm's mean without it and with it.
                    (double[] shares, double[][] means) = (draws[..2], [draws[2..4], draws[4..]]);
                    double Mean(int outcomeArm, int arm) =>
                        double.Lerp(means[outcomeArm][0], means[outcomeArm][1], shares[arm]);
                    double onTreatment = new[] { shares[0] / shares[1], (1 - shares[0]) / (1 - shares[1]) }.Max(ratio =>
                        Math.Max(ratio, 1 / ratio));
                    Sensitivity observed = Sensitivity.FromSummary(Mean(1, 1), 1, Mean(0, 0), 1, 0);
                    bool Holds(SensitivityTarget target, double truth) =>
                        (
                            truth
                            - observed
                                .WithTarget(target)
                                .Bound(onTreatment, means.Max(arm => arm.Max() / arm.Min()))
                                .Bound) * observed.Difference
                        > -1e-12;
                    (double inTreated, double inControls) = (Mean(1, 1) - Mean(0, 1), Mean(1, 0) - Mean(0, 0));
                    return Holds(SensitivityTarget.Treated, inTreated)
                        && Holds(SensitivityTarget.Controls, inControls)
                        && Holds(SensitivityTarget.MatchedSample, (inTreated + inControls) / 2)
                        && Holds(SensitivityTarget.Everyone, inTreated);
                },
                seed: "0000000000a1",
                iter: 3000,
                threads: 1);

    [Fact]
    public void The_grid_covers_the_square_and_associations_below_one_are_refused()
    {
        Published.Grid(2, 3).Should().HaveCount(9).And.HaveElementAt(5, Published.Bound(1.5, 2));
        Published
            .Invoking(own => own.Bound(0.9, 2))
            .Should()
            .Throw<ArgumentOutOfRangeException>()
            .WithMessage("*at least 1*treatmentAssociation*");
    }

    [Fact]
    public void E_values_follow_VanderWeele_and_Ding()
    {
        // 3.9 + √(3.9 × 2.9), and the same for the lower limit.
        EValue rare = EValue.OfHazardRatio(3.9, 1.8, 8.7, rare: true);

        // A hazard ratio of 1/4 is a risk ratio of (1 − 0.5²) / (1 − √0.5) = 2.56066 the other way.
        EValue common = EValue.OfHazardRatio(0.25, 0.1, 1.2, rare: false);

        new[] { rare.Estimate, rare.ConfidenceLimit, common.Estimate, common.ConfidenceLimit }.ShouldBeNear([
            7.263034,
            3,
            4.559743,
            1,
        ]);
    }
}
