using System.Globalization;

namespace PropensityMatching.Simulations;

/// <summary>How often the checks of follow-up, gaps, imputation and codes speak when nothing is wrong.</summary>
internal sealed class DataChecksStudy : IStudy
{
    private const int Designs = 3000;
    private const string Header = "Input,Designs,Warned,Refused,FirstSeed";

    private static readonly (string Name, Func<DrawnSample, Draws, bool> Warns)[] Inputs =
    [
        ("As drawn", (sample, _) => Doubts(Crude(sample).MeanDifference("y").Fit(sample.Data).Warnings)),
        ("Staggered entry", WarnsOfEntry),
        ("Dates", WarnsOfDates),
        ("Gaps dropped", WarnsOfDrops),
        ("Gaps imputed", WarnsOfImputation),
        ("Codes", WarnsOfCodes),
    ];

    public string Name => "data-checks";

    public string Try(Options options) => string.Join('\n', Simulate(options));

    public void Run(Options options, string path) => File.WriteAllLines(path, [Header, .. Simulate(options)]);

    public Section? Page(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        string[][] rows = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];
        static int Count(string cell) => int.Parse(cell, CultureInfo.InvariantCulture);
        static double Share(string[] row) => (double)Count(row[2]) / (Count(row[1]) - Count(row[3]));

        string table = Markdown.Table(
            ["Input", "Designs", "Refused", "Warned"],
            rows.Select(row => new[] { row[0], row[1], row[3], $"{100 * Share(row):F2}%" }));
        const string Description = """
            Each of the [drawn designs](drawn.md) is put in six forms, none of which has a fault. Only the warnings
            about follow-up, gaps, imputation and codes are counted, among the designs that are not refused.

            - **As drawn.** The design's outcome.
            - **Staggered entry.** Each row enters at a time uniform on (−0.25, 1), or at 0 if that is below it, and
              is seen only if it is still at risk. The effect is a restricted mean to 1.
            - **Dates.** Follow-up starts within 1 to 30 years, and a unit of time is 1 to 10 years. The effect is a
              rate, from the dates and from the time between them.
            - **Gaps.** The first three covariates each miss 2% to 30% of their values, completely at random. There are
              five imputations, from the first ten covariates, the treatment and the outcome.
            - **Codes.** A block has a code for each covariate that is above its mean, and 50 at random.
            """;
        string run = ValidationPages.DescribeRun(this, [Count(rows[0][4])], "").TrimEnd();
        return new Section(
            "Checks of the data",
            $"With nothing wrong, they warn in {Markdown.PercentRange(rows.Select(Share))} of designs.",
            Markdown.Paragraphs([Description, table, run]));
    }

    private static string[] Simulate(Options options)
    {
        int designs = options.Samples ?? Designs;
        int[] warned = new int[Inputs.Length];
        int[] refused = new int[Inputs.Length];
        var threads = new ParallelOptions { MaxDegreeOfParallelism = options.Threads };
        Parallel.For(options.FirstSeed, options.FirstSeed + designs, threads, seed =>
        {
            var sample = new DrawnSample(seed, DrawnSample.DesignOf(seed));
            foreach ((int index, var input) in Inputs.Index())
            {
                try
                {
                    Interlocked.Add(ref warned[index], input.Warns(sample, new Draws(input.Name, seed)) ? 1 : 0);
                }
                catch (Exception refusal) when (refusal is EstimationException or StudyDataException)
                {
                    Interlocked.Increment(ref refused[index]);
                }
            }
        });
        int first = options.FirstSeed;
        return [.. Inputs.Select((input, index) => $"{input.Name},{designs},{warned[index]},{refused[index]},{first}")];
    }

    // The checks read the data, and not the adjustment.
    private static Study Crude(DrawnSample sample) => sample.Study.WithAdjustment(Adjustment.None());

    private static bool Doubts(IEnumerable<StudyWarning> warnings) => warnings.Any(warning =>
        warning.Code is WarningCode.SuspectValues or WarningCode.LookAlikeLevels or WarningCode.DoubtfulImputation
            or WarningCode.SelectiveGaps or WarningCode.SingleImputation or WarningCode.ImputationOmitsColumn
        || Array.Exists(["nobody at risk", "The gaps in", "nearly determine"], warning.Message.Contains));

    private static bool WarnsOfEntry(DrawnSample sample, Draws draws)
    {
        StudyData data = sample.Data
            .WithColumn("entry", _ => Math.Max(0, (1.25 * draws.Uniform()) - 0.25))
            .Where(row => row.Number("entry") < row.Number("time"));
        FollowUp followUp = FollowUp.Of("time", "status").WithEntry("entry");
        return Doubts(Crude(sample).RestrictedMean(followUp, 1).WithVariance(VarianceMethod.None()).Fit(data).Warnings);
    }

    private static bool WarnsOfDates(DrawnSample sample, Draws draws)
    {
        (double recruiting, double unit) = (365 * draws.LogUniform(1, 30), 365 * draws.LogUniform(1, 10));
        StudyData data = sample.Data
            .WithColumn("start", _ => new DateTime(1980, 1, 1).AddDays(draws.Below((int)recruiting)))
            .WithColumn("end", row => row.Date("start")?.AddDays(Math.Ceiling(unit * row.Number("time"))));
        FollowUp[] both = [FollowUp.Between("start", "end", "status", TimeUnit.Years), FollowUp.Of("time", "status")];
        return both.Any(one => Doubts(Crude(sample).Rate(one).WithVariance(VarianceMethod.None()).Fit(data).Warnings));
    }

    private static bool WarnsOfDrops(DrawnSample sample, Draws draws) => Doubts(
        Scored(sample, "x1 + x2 + x3").WithMissingValues(MissingValues.DropRows)
            .MeanDifference("y").WithVariance(VarianceMethod.None()).Fit(WithGaps(sample, draws)).Warnings);

    private static bool WarnsOfImputation(DrawnSample sample, Draws draws)
    {
        string[] columns =
            [Scenario.Treatment, "y", "weight", .. Rows.Numbered("x", Math.Min(10, sample.Design.CovariateCount))];
        IReadOnlyList<StudyData> completed = Imputation.ChainedEquations(5).WithSeed(draws.Below(int.MaxValue))
            .WithMaxThreads(1).Impute(WithGaps(sample, draws), columns);
        return Doubts(Scored(sample, "x1 + x2 + x3").MeanDifference("y").FitImputed(completed).Warnings);
    }

    private static bool WarnsOfCodes(DrawnSample sample, Draws draws)
    {
        IEnumerable<(int Id, string Code)> Above(string column)
        {
            IReadOnlyList<double> values = sample.Data.Numbers(column);
            double mean = values.Average();
            return Enumerable.Range(0, values.Count).Where(row => values[row] > mean).Select(row => (row, column));
        }

        int rows = sample.Data.RowCount;
        (int Id, string Code)[] records =
        [
            .. Rows.Numbered("x", sample.Design.CovariateCount).SelectMany(Above),
            .. Enumerable.Range(0, 3 * rows).Select(_ => (draws.Below(rows), $"D{(int)draws.LogUniform(1, 51)}")),
        ];
        StudyData table = StudyData.Empty
            .WithColumn("id", records.Select(record => record.Id))
            .WithColumn("code", records.Select(record => record.Code));
        StudyData data = sample.Data.WithColumn("id", row => row.Index).WithCodes("dx", table, "id", "code");
        return Doubts(Crude(sample).WithPropensity("dx").Adjust(data).Warnings);
    }

    private static Study Scored(DrawnSample sample, string formula) =>
        sample.Study.WithPropensity(formula).WithAdjustment(Adjustment.Weighting());

    private static StudyData WithGaps(DrawnSample sample, Draws draws) => Rows.Numbered("x", 3).Aggregate(
        sample.Data,
        (data, column) =>
        {
            double share = draws.LogUniform(0.02, 0.3);
            return data.WithColumn(column, row => draws.Uniform() < share ? null : row.Number(column));
        });
}
