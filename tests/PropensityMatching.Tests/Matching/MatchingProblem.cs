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

    public CovariateCaliper[] CovariateCalipers { get; init; } = [];

    /// <summary>Each unit's place in an order that moves with it, or null for the order of the rows.</summary>
    public int[]? Ranks { get; init; }

    public ScoreLine Line =>
        new(Scores, Treated, Strata, Execution.Serial, Ranks is null ? null : new UnitOrder(() => Ranks))
        {
            CovariateCalipers = CovariateCalipers,
        };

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
        return new MatchingProblem(coordinates, treated, strata, Pick(true, false), Pick(1, 1, 1, 2, 3, 5), caliper)
        {
            CovariateCalipers = [.. Enumerable.Range(0, Pick(0, 0, 0, 0, 1, 2)).Select(_ =>
                new CovariateCaliper(Fill(_ => random.Next(12) / 10.0), Pick(0.1, 0.3, 0.55)))],
        };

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
        && Distance(recipient, donor) <= Caliper + 1e-12
        && CovariateCalipers.All(limit =>
            Math.Abs(limit.Values[recipient] - limit.Values[donor]) <= limit.Width + 1e-12);

    /// <summary>The same problem, in which row i is this one's row <paramref name="rows"/>[i].</summary>
    public MatchingProblem Reorder(int[] rows) => this with
    {
        Coordinates = [.. Coordinates.Select(column => rows.Select(row => column[row]).ToArray())],
        Treated = [.. rows.Select(row => Treated[row])],
        Strata = Strata is null ? null : [.. rows.Select(row => Strata[row])],
        Ranks = [.. rows.Select(row => Ranks?[row] ?? row)],
        CovariateCalipers =
            [.. CovariateCalipers.Select(limit => limit with { Values = [.. rows.Select(row => limit.Values[row])] })],
    };
}
