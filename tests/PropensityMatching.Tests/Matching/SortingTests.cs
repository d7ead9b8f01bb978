using CsCheck;

namespace PropensityMatching.Tests;

public class SortingTests
{
    private static readonly Dictionary<string, Func<Random, double>> Shapes = new()
    {
        ["uniform"] = random => random.NextDouble(),
        ["heavy tails"] = random => Math.Tan(Math.PI * (random.NextDouble() - 0.5)),
        ["few values"] = random => random.Next(16) / 10.0,
        ["signed zeros"] = random => new[] { 0.0, -0.0, double.Epsilon, -double.Epsilon }[random.Next(4)],
        ["every magnitude"] = random => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1074, 1024)),
        ["widest range"] = random => double.MaxValue * ((2 * random.NextDouble()) - 1),
        ["adjacent doubles"] = random => 1 + Math.ScaleB(random.Next(100), -52),
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void Order_equals_a_stable_comparison_sort(string shape)
    {
        var random = new Random(1);
        foreach (int length in new[] { 0, 1, 2, 24, 25, 26, 1000, 70_000 })
        {
            AssertOrdered([.. Enumerable.Range(0, length).Select(_ => Shapes[shape](random))]);
        }
    }

    [Fact]
    public void Any_finite_doubles_are_ordered()
    {
        Gen<double[]> arrays = Gen.Double.Where(double.IsFinite).Array[0, 300];
        var random = new PCG(stream: 1, seed: 1);
        for (int draw = 0; draw < 200; draw++)
        {
            AssertOrdered(arrays.Generate(random, null, out _));
        }
    }

    private static void AssertOrdered(double[] values) =>
        Assert.Equal([.. Enumerable.Range(0, values.Length).OrderBy(index => values[index])], Sorting.Order(values));
}
