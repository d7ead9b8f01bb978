using CsCheck;

namespace PropensityMatching.Tests;

/// <summary>A random matching problem, with as many ties, lopsided arms and awkward strata as smooth cases.</summary>
internal sealed record MatchingProblem(
    double[][] Coordinates, bool[] Treated, int[]? Strata, bool TreatedReceive, int Count, double Caliper)
{
    public double[] Scores => Coordinates[0];

    public int Size => Treated.Length;

    public IEnumerable<int> Recipients => Enumerable.Range(0, Size).Where(unit => Treated[unit] == TreatedReceive);

    public IEnumerable<int> Donors => Enumerable.Range(0, Size).Where(unit => Treated[unit] != TreatedReceive);

    public ScoreLine Line => new(Scores, Treated, Strata, Execution.Serial);

    /// <summary>Checks a property on the problems drawn from seeds 1, 2 and so on. A failure names its seed.</summary>
    public static void ForAll(int cases, int largestSize, int dimensions, Action<MatchingProblem> check)
    {
        for (int seed = 1; seed <= cases; seed++)
        {
            MatchingProblem problem = Draw(seed, largestSize, dimensions);
            Gen.Const(seed).Sample(_ => check(problem), iter: 1, threads: 1);
        }
    }

    public static MatchingProblem Draw(int seed, int largestSize, int dimensions)
    {
        var random = new Random(seed);
        int size = random.Next(largestSize + 1);
        double treatedShare = Pick(0.1, 0.3, 0.5, 0.5, 0.8);
        bool[] treated = Fill(_ => random.NextDouble() < treatedShare);

        // Tenths tie only up to rounding, and eighths exactly.
        int levels = Pick(0, 0, 0, 1, 2, 8, 10, 64);
        double shift = Pick(0, 0, 0.25, -0.5);
        double[][] coordinates = [.. Enumerable.Range(0, dimensions).Select(_ => Fill(unit =>
            (levels == 0 ? random.NextDouble() : random.Next(levels) / (double)levels) + (treated[unit] ? shift : 0)))];
        int strataCount = Pick(0, 0, 0, 2, 5, 1 + (size / 3));
        int[]? strata = strataCount == 0 ? null : Fill(_ => random.Next(strataCount));
        double caliper = Pick(double.PositiveInfinity, double.PositiveInfinity, 0, 0.02, 0.05, 0.125, 0.3) * dimensions;
        return new MatchingProblem(coordinates, treated, strata, Pick(true, false), Pick(1, 1, 1, 2, 3, 5), caliper);

        T Pick<T>(params T[] options) => options[random.Next(options.Length)];

        T[] Fill<T>(Func<int, T> value) => [.. Enumerable.Range(0, size).Select(value)];
    }

    public double Distance(int unit, int other)
    {
        double squares = 0;
        foreach (double[] column in Coordinates)
        {
            squares += (column[unit] - column[other]) * (column[unit] - column[other]);
        }

        return Math.Sqrt(squares);
    }

    public bool ShareStratum(int unit, int other) => Strata is null || Strata[unit] == Strata[other];

    public bool Allows(int recipient, int donor) =>
        Treated[recipient] == TreatedReceive
        && Treated[donor] != TreatedReceive
        && ShareStratum(recipient, donor)
        && Distance(recipient, donor) <= Caliper;

    /// <summary>The same problem, in which row i is this one's row <paramref name="rows"/>[i].</summary>
    public MatchingProblem Reorder(int[] rows) => this with
    {
        Coordinates = [.. Coordinates.Select(column => rows.Select(row => column[row]).ToArray())],
        Treated = [.. rows.Select(row => Treated[row])],
        Strata = Strata is null ? null : [.. rows.Select(row => Strata[row])],
    };
}
