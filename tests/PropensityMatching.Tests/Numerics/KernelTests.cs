using MathNet.Numerics;

namespace PropensityMatching.Tests;

/// <summary>The vector kernels against scalar arithmetic, at every length that a vector's tail can have.</summary>
public class KernelTests
{
    public static TheoryData<int> Lengths => [.. Enumerable.Range(1, 19), 1001];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Kernels_equal_scalar_arithmetic(int length)
    {
        var random = new RandomStream(length, 0);
        double[] wide = [.. Enumerable.Range(0, length).Select(_ => 60 * random.NextNormal())];
        double[] shares = Array.ConvertAll(wide, _ => random.NextUniform()),
            result = new double[length];

        Vectors.Exponentiate(wide, result);
        result.Select((value, index) => value / Math.Exp(wide[index])).ShouldBeNear(Vectors.Filled(length, 1), 1e-15);
        Vectors.Logit(shares, result);
        result.ShouldBeNear(shares.Select(share => Math.Log(share / (1 - share))), 1e-14);
        Vectors.Sum(shares).ShouldBeNear(shares.Sum(), 1e-13);
        Vectors
            .SquaresAbout(3, wide, shares)
            .ShouldBeNear(wide.Zip(shares, (value, share) => share * (value - 3) * (value - 3)).Sum(), 1e-13);
    }

    [Fact]
    public void Normal_distribution_keeps_its_relative_accuracy_in_the_tail()
    {
        for (double x = -20; x < 8; x += 0.037)
        {
            NormalLanes.Distribution(Lanes.Of(x))[0].ShouldBeNear(SpecialFunctions.Erfc(-x / Math.Sqrt(2)) / 2, 1e-11);
        }
    }

    [Fact]
    public void Replicates_that_fail_are_counted_and_too_many_fail_the_fit()
    {
        static ReplicateValues Run(int failing) =>
            ReplicateLoop.Run(
                100,
                1,
                () =>
                    (index, values) =>
                        values[0] =
                            index >= failing ? index
                            : index == 0 ? throw new EstimationException("No fit.")
                            : double.NaN,
                Execution.AllCores,
                progress: null);

        (Run(2).Failed, Run(2).FirstFailure, Run(2).Values.Count(values => values is null))
            .Should()
            .Be((2, "No fit.", 2));
        FluentActions
            .Invoking(() => Run(3))
            .Should()
            .Throw<EstimationException>()
            .WithMessage("3 of 100 replicates*No fit.");
    }
}
