using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PropensityMatching.Tests;

public class QuantileTests
{
    private static readonly double[] Probabilities = [0.1, 0.25, 0.5, 0.75, 0.9];

    private static readonly Study Matched = Study
        .Of("treated")
        .WithPropensity(PropensityModel.Known("score"))
        .WithAdjustment(Adjustment.NearestNeighbor(2).WithBiasCorrection(1));

    [Theory]
    [InlineData(1, double.NegativeInfinity)]
    [InlineData(2, double.NegativeInfinity)]
    [InlineData(3, 0)]
    [InlineData(4, -1)]
    public void The_corrected_quantile_is_the_first_crossing_found_by_brute_force(int seed, double floor)
    {
        StudyData data = SimulatedCohort.Draw(120, seed).Change("y", (y, _) => Math.Max(floor, y));
        QuantileDifferenceResult result = Matched
            .QuantileDifference("y", Probabilities)
            .WithVariance(VarianceMethod.None())
            .Fit(data);
        double[] y = [.. data.Numbers("y")],
            logits = [.. data.Numbers("score").Select(SpecialFunctions.Logit)];
        int[] controls = [.. result.Sample.Rows.Where(row => row.IsTreated == false).Select(row => row.Index)];
        (double intercept, double slope) = Fit.Line(
            [.. controls.Select(row => logits[row])],
            [.. controls.Select(row => y[row])]);
        double spread = Math.Sqrt(controls.Average(row => Math.Pow(y[row] - intercept - (slope * logits[row]), 2)));
        double Model(int row, double value) => Normal.CDF(intercept + (slope * logits[row]), spread, value);
        double Corrected(double value) =>
            (
                y.Select((_, row) => Model(row, value)).Sum()
                + controls.Sum(row => result.Sample.Weights[row] * ((y[row] <= value ? 1 : 0) - Model(row, value)))
            ) / y.Length;
        (double Value, double Level)[] curve =
        [
            .. Generate
                .LinearRange(y.Min(), 0.002, y.Max())
                .Concat(y)
                .Order()
                .Select(value => (value, Corrected(value))),
        ];

        foreach ((double probability, Effect quantile) in Probabilities.Zip(result.Control))
        {
            quantile.Estimate.Should().BeApproximately(curve.First(point => point.Level >= probability).Value, 0.002);
        }
    }

    [Fact]
    public void A_mass_at_zero_gives_zero_and_a_warning()
    {
        StudyData data = SimulatedCohort.Draw(1000, seed: 1).Change("y", (y, _) => Math.Max(0, y));

        QuantileDifferenceResult result = Matched.QuantileDifference("y", 0.2, 0.8).Fit(data);

        (result.Treated[0].Estimate, result.Control[0].Estimate).Should().Be((0, 0));
        result.Differences[1].StandardError.Should().BeInRange(0.05, 0.5);
        result
            .Warnings.Should()
            .ContainSingle(warning => warning.Code == WarningCode.TiedOutcomes)
            .Which.Message.Should()
            .Contain("0.2")
            .And.NotContain("0.8");
    }

    [Fact]
    public void Box_Cox_works_on_the_transformed_scale_and_reports_on_the_original()
    {
        StudyData data = SimulatedCohort.Draw(300, seed: 1);
        QuantileDifferenceEstimator estimator = Matched.QuantileDifference("y", Probabilities);

        estimator
            .WithBoxCox(0)
            .Fit(data.Change("y", (y, _) => Math.Exp(y)))
            .Treated.Select(quantile => quantile.Estimate)
            .ShouldBeNear(estimator.Fit(data).Treated.Select(quantile => Math.Exp(quantile.Estimate)));
        estimator
            .Invoking(own => own.WithBoxCox(0).Fit(data))
            .Should()
            .Throw<StudyDataException>()
            .WithMessage("Column 'y' has no Box-Cox*");
    }

    [Fact]
    public void Many_quantiles_share_one_set_of_replicates()
    {
        StudyData data = SimulatedCohort.Draw(300, seed: 1);
        QuantileDifferenceResult Fit(params double[] probabilities) =>
            Matched
                .QuantileDifference("y", probabilities)
                .WithVariance(VarianceMethod.TwoStageReplication(60))
                .Fit(data);

        Fit(0.9, 0.5, 0.1)
            .DifferenceReplicates[1]
            .Should()
            .HaveCount(60)
            .And.Equal(Fit(0.5).Replicates, (left, right) => Math.Abs(left - right) < 1e-7);
    }

    // The two ways of resampling share no code for the distribution function's scale.
    [Fact]
    public void Replicates_of_the_corrected_quantile_agree_with_the_asymptotic_variance()
    {
        StudyData data = SimulatedCohort.Draw(20_000, seed: 1);
        double Error(VarianceMethod variance) =>
            Matched.QuantileDifference("y", 0.75).WithVariance(variance).Fit(data).Differences[0].StandardError;

        Error(VarianceMethod.TwoStageReplication(500)).ShouldBeNear(Error(VarianceMethod.Asymptotic()), 0.25);
    }
}
