namespace PropensityMatching.Tests;

/// <summary>Assertions of relative agreement.</summary>
internal static class Closeness
{
    public static void ShouldBeNear(this double actual, double expected, double relative = 1e-6, string because = "") =>
        actual.Should().BeApproximately(expected, relative * Math.Abs(expected), because);
}
