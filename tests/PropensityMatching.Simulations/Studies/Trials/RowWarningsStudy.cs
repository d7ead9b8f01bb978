namespace PropensityMatching.Simulations;

/// <summary>How often repeated rows and immortal time are warned of, in data with and without them.</summary>
internal sealed class RowWarningsStudy : IStudy
{
    private const int Samples = 500;

    private const string Description = """
        Each sample has 100 to 5,000 people, of whom about 20% to 70% are treated, an exponential time to the event, and
        a hazard ratio from 0.1 to 2. The fit is a weighted risk. Coarse data have two covariates of two or three
        values, and times in ten steps. With immortal time the treatment does nothing, and people count as treated if
        they live to an exponential date, whose mean is 10% to 50% of the mean survival. The figures are the percent of
        samples with each warning.
        """;

    private static readonly string[] Header = ["Data", "Samples", "`RepeatedRows`", "`ImmortalTime`"];

    private static readonly (string Name, Flaws Flaws)[] Cases =
    [
        ("Clean", Flaws.None),
        ("Clean and coarse", Flaws.Coarse),
        ("Clean with late entry", Flaws.LateEntry),
        ("Clean and coarse with late entry", Flaws.Coarse | Flaws.LateEntry),
        ("Every row twice", Flaws.Twice),
        ("Every row twice; coarse", Flaws.Twice | Flaws.Coarse),
        ("A fifth of the rows twice", Flaws.SomeTwice),
        ("Intervals without an id", Flaws.Split),
        ("Intervals without an id; coarse", Flaws.Split | Flaws.Coarse),
        ("Immortal time", Flaws.Immortal),
    ];

    [Flags]
    private enum Flaws
    {
        None = 0,
        Coarse = 1,
        LateEntry = 2,
        Twice = 4,
        SomeTwice = 8,
        Split = 16,
        Immortal = 32,
    }

    public string Name => "repeated-rows";

    public string Try(Options options) => Markdown.Table(Header, Simulate(options));

    public void Run(Options options, string path) =>
        File.WriteAllLines(
            path,
            [
                "data,samples,repeated_rows,immortal_time,first_seed",
                .. Simulate(options).Select(cells => $"{string.Join(',', cells)},{options.FirstSeed}"),
            ]);

    public Section? Page(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        string[][] rows = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        double most = rows.Where(row => row[0].StartsWith("Clean", StringComparison.Ordinal))
            .Max(row => row[2..4].Max(cell => double.Parse(cell, provider: null)));
        string run = ValidationPages.DescribeRun(this, [int.Parse(rows[0][^1], provider: null)], "").TrimEnd();
        return new Section(
            "Repeated rows and immortal time",
            $"Either warning comes in at most {most:F1}% of clean samples.",
            Markdown.Paragraphs([Description, Markdown.Table(Header, rows.Select(row => row[..^1])), run]));
    }

    private static IEnumerable<string[]> Simulate(Options options)
    {
        foreach ((string name, Flaws flaws) in Cases)
        {
            WarningCode[][] codes =
            [
                .. Enumerable.Range(options.FirstSeed, options.Samples ?? Samples)
                    .AsParallel()
                    .WithDegreeOfParallelism(options.Threads)
                    .Select(seed => WarningsOf(new Draws(name, seed), flaws))
                    .OfType<WarningCode[]>(),
            ];
            string Percent(WarningCode code) => $"{100.0 * codes.Count(each => each.Contains(code)) / codes.Length:F1}";
            yield return
                [name, $"{codes.Length}", Percent(WarningCode.RepeatedRows), Percent(WarningCode.ImmortalTime)];
        }
    }

    private static WarningCode[]? WarningsOf(Draws draws, Flaws flaws)
    {
        int count = (int)draws.LogUniform(100, 5000);
        (double odds, double ratio, double wait) =
            (draws.LogUniform(0.25, 2.3), draws.LogUniform(0.1, 2), draws.LogUniform(0.1, 0.5));
        StudyData data = Rows.ToData(
            ["x1", "x2", "a", "entry", "time", "status"],
            Enumerable.Range(0, count)
                .SelectMany(_ => RowsOf(DrawPerson(draws, flaws, odds, ratio, wait), draws, flaws)));
        var followUp = FollowUp.Of("time", "status");
        try
        {
            RiskResult result = Study.Of("a")
                .WithPropensity("x1 + x2")
                .WithAdjustment(Adjustment.Weighting())
                .WithMaxThreads(1)
                .Risk((flaws & (Flaws.LateEntry | Flaws.Split)) != 0 ? followUp.WithEntry("entry") : followUp, 1)
                .WithVariance(VarianceMethod.None())
                .Fit(data);
            return [.. result.Warnings.Select(warning => warning.Code)];
        }
        catch (Exception refusal) when (refusal is EstimationException or StudyDataException)
        {
            return null;
        }
    }

    private static double[] DrawPerson(Draws draws, Flaws flaws, double odds, double ratio, double wait)
    {
        bool isCoarse = flaws.HasFlag(Flaws.Coarse);
        double x1 = isCoarse ? draws.Below(3) - 1 : draws.Normal();
        double x2 = draws.Bernoulli(0.5);
        double treated = draws.Bernoulli(Population.Expit(Math.Log(odds) + (0.5 * x1)));
        bool isImmortal = flaws.HasFlag(Flaws.Immortal);
        double entry = flaws.HasFlag(Flaws.LateEntry) && draws.Uniform() < 0.6 ? draws.Uniform() : 0;
        double failure = draws.Exponential() / (Math.Exp(0.5 * x1) * (treated == 1 && !isImmortal ? ratio : 1));
        double stay = Math.Min(failure, Math.Min(2, 4 * draws.Uniform()));
        treated = !isImmortal ? treated : wait * draws.Exponential() < stay ? 1 : 0;
        double status = stay == failure ? 1 : 0;
        return isCoarse
            ? [x1, x2, treated, Math.Floor(5 * entry) / 5, Math.Ceiling(5 * (entry + stay)) / 5, status]
            : [x1, x2, treated, entry, entry + stay, status];
    }

    private static double[][] RowsOf(double[] person, Draws draws, Flaws flaws)
    {
        double cut = flaws.HasFlag(Flaws.Coarse) ? 0.4 : 0.6 * draws.Uniform();
        bool isTwice = flaws.HasFlag(Flaws.Twice) || (flaws.HasFlag(Flaws.SomeTwice) && draws.Uniform() < 0.2);
        bool isSplit = flaws.HasFlag(Flaws.Split) && cut < person[4];
        return isTwice ? [person, person]
            : isSplit ? [[.. person[..4], cut, 0], [.. person[..3], cut, .. person[4..]]]
            : [person];
    }
}
