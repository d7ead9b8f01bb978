namespace PropensityMatching.Tests;

public class NumberNeededToTreatTests
{
    [Theory]
    [InlineData(-0.1, -0.2, -0.05, "10.0 for one event fewer (5.0 to 20.0)")]
    [InlineData(0.1, 0.05, 0.2, "10.0 for one event more (5.0 to 20.0)")]
    [InlineData(-0.1, -0.25, 0.05, "10.0 for one event fewer (4.0 to infinity to 20.0 for one event more)")]
    [InlineData(0.1, 0.04, double.PositiveInfinity, "10.0 for one event more (1.0 to 25.0)")]
    [InlineData(0.1, double.NaN, double.NaN, "10.0 for one event more")]
    public void The_limits_are_those_of_the_difference_inverted(double risk, double lower, double upper, string text) =>
        NumberNeededToTreat.Of(new Effect { Estimate = risk, Lower = lower, Upper = upper })
            .ToString().Should().Be(text);

    [Fact]
    public void Only_a_risk_difference_has_one()
    {
        Action ofRatio = () => NumberNeededToTreat.Of(new Effect { Estimate = 0.5, IsRatio = true });
        Action ofEarnings = () => NumberNeededToTreat.Of(new Effect { Estimate = 1200 });

        ofRatio.Should().Throw<ArgumentException>();
        ofEarnings.Should().Throw<ArgumentException>();
    }
}
