namespace PropensityMatching.Tests;

/// <summary>R's values are from references.R.</summary>
public class EmpiricalNullTests
{
    private static readonly Effect[] Controls =
    [
        .. new[] { 0.42, -0.10, 0.75, 0.31, 0.05, 0.58, 0.97, 0.22 }
            .Zip([0.10, 0.25, 0.20, 0.15, 0.30, 0.12, 0.40, 0.08], Ratio),
    ];

    [Fact]
    public void The_fit_and_the_calibration_are_those_of_R()
    {
        var fitted = EmpiricalNull.Fit(Controls);
        Effect calibrated = fitted.Calibrate(Ratio(0.9, 0.2));

        fitted.Mean.ShouldBeNear(0.380354083);
        fitted.StandardDeviation.ShouldBeNear(0.14072183766);
        calibrated.Estimate.ShouldBeNear(Math.Exp(0.9 - 0.380354083));
        calibrated.PValue.ShouldBeNear(0.1377691475, 1e-5);
        fitted.Warnings.Select(warning => warning.Code).Should().Equal(WarningCode.FewNegativeControls);
    }

    [Fact]
    public void A_limit_is_no_effect_at_the_level_of_the_p_value()
    {
        var fitted = EmpiricalNull.Fit(Controls);
        Effect effect = Ratio(0.9, 0.2);

        fitted.Calibrate(effect, 1 - fitted.Calibrate(effect).PValue).Lower.ShouldBeNear(1);
    }

    [Fact]
    public void Controls_that_agree_have_no_spread()
    {
        var fitted = EmpiricalNull.Fit(Enumerable.Repeat(Ratio(0.2, 0.1), 20));

        fitted.Mean.ShouldBeNear(0.2);
        fitted.StandardDeviation.Should().Be(0);
        fitted.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void A_control_without_events_is_left_out_by_name()
    {
        var fitted = EmpiricalNull.Fit([.. Controls, Ratio(double.NegativeInfinity, double.NaN)]);

        fitted.Controls.Should().Equal(Controls);
        fitted.Warnings[0].Message.Should().Contain("number 9");
    }

    [Fact]
    public void Few_controls_and_mixed_scales_are_refused()
    {
        var difference = new Effect { Name = "Difference", Estimate = 1, StandardError = 1 };

        FluentActions.Invoking(() => EmpiricalNull.Fit(Controls[..4])).Should().Throw<EstimationException>();
        FluentActions.Invoking(() => EmpiricalNull.Fit([.. Controls, difference])).Should().Throw<ArgumentException>()
            .WithMessage("*'Difference'*different scales*");
        EmpiricalNull.Fit(Controls).Invoking(fitted => fitted.Calibrate(difference)).Should()
            .Throw<ArgumentException>();
    }

    private static Effect Ratio(double logarithm, double error) => new()
    {
        Name = "Ratio",
        IsRatio = true,
        Estimate = Math.Exp(logarithm),
        StandardError = Math.Exp(logarithm) * error,
        Lower = Math.Exp(logarithm - (1.96 * error)),
        Upper = Math.Exp(logarithm + (1.96 * error)),
    };
}
