namespace PropensityMatching.Tests;

/// <summary>Assertions of relative agreement.</summary>
internal static class Closeness
{
    public static void ShouldBeNear(this double actual, double expected, double relative = 1e-6) =>
        actual.Should().BeApproximately(expected, relative * Math.Abs(expected));

    public static void ShouldBeNear(
        this IEnumerable<double> actual,
        IEnumerable<double> expected,
        double relative = 1e-6) =>
        actual
            .Should()
            .Equal(expected, (left, right) => Math.Abs(left - right) <= (relative * Math.Abs(right)) + 1e-14);
}
