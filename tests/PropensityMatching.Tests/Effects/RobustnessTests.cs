using MathNet.Numerics.Statistics;

namespace PropensityMatching.Tests;

/// <summary>Double score matching is unbiased when any one of its four models is right.</summary>
public class RobustnessTests
{
    private const string Right = "x1 + x2 + x3";
    private const string Wrong = "x4 + x6";
    private const string AlsoWrong = "I(x1^2) + x5";

    [Theory]
    [InlineData(Right, Wrong, Wrong, AlsoWrong)]
    [InlineData(Wrong, Right, Wrong, AlsoWrong)]
    [InlineData(Wrong, AlsoWrong, Right + " + x4 + x5", Wrong)]
    [InlineData(Wrong, AlsoWrong, Wrong, Right + " + x4 + x5")]
    public void One_right_model_removes_the_bias(
        string logistic,
        string probit,
        string firstOutcome,
        string secondOutcome)
    {
        foreach ((double bias, double error) in Biases(logistic, probit, firstOutcome, secondOutcome))
        {
            Math.Abs(bias).Should().BeLessThan(3.5 * error).And.BeLessThan(0.04);
        }
    }

    [Fact]
    public void No_right_model_leaves_the_bias() =>
        Biases(Wrong, AlsoWrong, Wrong, AlsoWrong).Should().OnlyContain(estimate => estimate.Bias > 0.3);

    private static (double Bias, double Error)[] Biases(
        string logistic,
        string probit,
        string firstOutcome,
        string secondOutcome)
    {
        const int Samples = 150;
        Study study = Study
            .Of("treated")
            .WithPropensity(PropensityModel.Logistic(logistic), PropensityModel.Probit(probit))
            .WithPrognostic(PrognosticModel.Linear("y", firstOutcome), PrognosticModel.Linear("y", secondOutcome))
            .WithAdjustment(Adjustment.DoubleScore(1));
        StudyData[] samples = [.. Enumerable.Range(0, Samples).Select(seed => SimulatedCohort.Draw(1000, seed))];
        (double, double) Summarize(Func<StudyData, Effect> fit) =>
            samples.Select(data => fit(data).Estimate).MeanStandardDeviation() is var (mean, spread)
                ? (mean, spread / Math.Sqrt(Samples))
                : default;
        return
        [
            Summarize(data => study.MeanDifference("y").WithVariance(VarianceMethod.None()).Fit(data).Difference),
            Summarize(data =>
                study.QuantileDifference("y", 0.75).WithVariance(VarianceMethod.None()).Fit(data).Differences[0]),
        ];
    }
}
