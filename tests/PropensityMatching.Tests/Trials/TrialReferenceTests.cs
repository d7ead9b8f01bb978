using static PropensityMatching.Tests.TrialData;

namespace PropensityMatching.Tests;

/// <summary>
/// Against direct evaluations of the clones' rows in R 4.2.2, with a horizon of 6. The bootstrap's errors are from 400
/// replicates, and so agree to 15%.
/// </summary>
public class TrialReferenceTests
{
    private static readonly TargetTrial[] Trials =
    [
        Sequential,
        TrialData.Single,
        Sequential.WithEstimand(Estimand.Att),
        Sequential.WithStrategies(Strategy.Start(), Strategy.DoNotStart()),
        TrialData.Single.WithStrategies(Strategy.StartWithin(3), Strategy.Never()),
        TrialData.Single.WithStrategies(Strategy.StartWhen("marker > 0.5"), Strategy.Never()),
    ];

    [Theory]
    [InlineData(0, 0.079721719342, 0.15304187293, 0.15209917952, -0.67674117804, 0.017311837662)]
    [InlineData(1, 0.1279772685, 0.14720918419, -0.04248902082, -0.12801434141, 0.041215019683)]
    [InlineData(2, 0.082742217731, 0.17084390407, 0.23649592982, -0.76184820526, 0.017642060757)]
    [InlineData(3, 0.087196159648, 0.13316048663, 0.10575982128, -0.43990815131, 0.015060197828)]
    [InlineData(4, 0.13910064364, 0.14720918419, -0.019930678362, -0.054031691361, 0.031606964305)]
    [InlineData(5, 0.11239492104, 0.14720918419, 0.1127765701, -0.28854809845, 0.023483862251)]
    public void Every_strategy_agrees_with_R(
        int trial, double treated, double control, double meanDifference, double logRatio, double bootstrapError)
    {
        RiskResult risk = Trials[trial].Risk("event", 6).Fit(Periods);

        risk.Treated[0].Estimate.ShouldBeNear(treated);
        risk.Control[0].Estimate.ShouldBeNear(control);
        risk.Differences[0].StandardError.ShouldBeNear(bootstrapError, 0.15);
        risk.Warnings.Should().BeEmpty();
        Trials[trial].RestrictedMean("event", 6).Fit(Periods).Difference.Estimate.ShouldBeNear(meanDifference);
        Trials[trial].HazardRatio("event", 6).Fit(Periods).LogHazardRatio.Estimate.ShouldBeNear(logRatio);
    }

    [Fact]
    public void The_linearized_error_is_Rs_with_the_factor_for_1500_persons()
    {
        RiskResult risk = Sequential.Risk("event", 6).WithVariance(VarianceMethod.Linearization()).Fit(Periods);

        risk.Differences[0].StandardError.ShouldBeNear(0.017404780399 * Math.Sqrt(1500.0 / 1499));
    }

    [Fact]
    public void The_bootstrap_redraws_persons()
    {
        RiskResult risk = Sequential.Risk("event", 6).WithVariance(VarianceMethod.Bootstrap(200)).Fit(Periods);

        risk.Differences[0].StandardError.ShouldBeNear(0.017311837662, 0.15);
    }
}
