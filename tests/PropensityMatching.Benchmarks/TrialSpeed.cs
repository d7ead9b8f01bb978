namespace PropensityMatching.Benchmarks;

/// <summary>Sequential trials of always against never treating: beside R, and as the people grow tenfold.</summary>
internal static class TrialSpeed
{
    private const string Covariates = "male + age + flare + marker";

    private static readonly string[] Columns =
        ["id", "period", "eligible", "male", "age", "flare", "marker", "treated", "event", "lost"];

    /// <summary>Times both sides on the rows that R writes.</summary>
    public static void Compare(int people, int periods)
    {
        string csv = Path.GetTempFileName();
        string script = Path.Combine(AppContext.BaseDirectory, "trial.R");
        double[] r = Timing.MedianOfRuns("Rscript", script, $"{people}", $"{periods}", csv);
        double[] ours = Timing.MedianOfRuns(Environment.ProcessPath!, "trial-fit", csv, $"{periods}");
        File.Delete(csv);
        Console.WriteLine($"| {r[0]:N0} rows | Time (s) | Ratio | Risk difference (SE) |\n|---|---:|---:|---|");
        Console.WriteLine($"| R | {r[1]:F2} | | {r[2]:F7} ({r[3]:F7}) |");
        Console.WriteLine($"| Ours, first call | {ours[0]:F3} | {r[1] / ours[0]:F1}× | {ours[2]:F7} ({ours[3]:F7}) |");
        Console.WriteLine($"| Ours, warm | {ours[1]:F3} | {r[1] / ours[1]:F1}× | |");
    }

    /// <summary>Prints the seconds of a first and of a warm fit, the estimate and its error.</summary>
    public static void TimeFile(string csv, int periods)
    {
        StudyData data = StudyData.ReadCsv(csv);
        Array.ForEach(Columns, name => data.Numbers(name));
        Effect? effect = null;
        double first = Timing.Seconds(() => effect = Fit(data, periods));
        Console.WriteLine(
            $"{first} {Timing.WarmSeconds(() => Fit(data, periods))} {effect!.Estimate} {effect.StandardError}");
    }

    public static void CompareTenfold(int people, int periods)
    {
        Console.WriteLine(
            "| People | Rows | Time (s) | Data (MB) | Peak memory, in times the data |\n|---:|---:|---:|---:|---:|");
        foreach (int count in (int[])[people / 10, people])
        {
            double[] own = Timing.Run(Environment.ProcessPath!, "trial-peak", $"{count}", $"{periods}");
            Console.WriteLine($"| {count:N0} | {own[0]:N0} | {own[1]:F2} | {own[2] / 1e6:F0} | {own[3] / own[2]:F2} |");
        }
    }

    /// <summary>Prints the rows, the seconds of a fit, the data's bytes, and the process's peak memory.</summary>
    public static void Peak(int people, int periods)
    {
        _ = Fit(Draw(2000, periods), periods);
        StudyData data = Draw(people, periods);
        double seconds = Timing.Seconds(() => Fit(data, periods));
        using var process = System.Diagnostics.Process.GetCurrentProcess();
        double bytes = (double)sizeof(double) * Columns.Length * data.RowCount;
        Console.WriteLine($"{data.RowCount} {seconds} {bytes} {process.PeakWorkingSet64}");
    }

    private static Effect Fit(StudyData data, int periods) =>
        TargetTrial.Of("treated", "id", "period")
            .WithPropensity(Covariates)
            .WithLoss("lost", Covariates)
            .WithEligibility("eligible")
            .WithSequentialTrials()
            .Risk("event", periods / 2)
            .Fit(data)
            .Differences[0];

    // The rows are drawn twice, first to count them, so that drawing needs no more memory than the data.
    private static StudyData Draw(int people, int periods)
    {
        int count = 0;
        Simulate(people, periods, _ => count++);
        double[][] columns = Vectors.Zeros(Columns.Length, count);
        int row = 0;
        Simulate(people, periods, values =>
        {
            for (int column = 0; column < values.Length; column++)
            {
                columns[column][row] = values[column];
            }

            row++;
        });
        return StudyData.Of([.. Columns.Zip(columns, (name, values) => new NumericColumn(name, values))]);
    }

    // The law of trial.R.
    private static void Simulate(int people, int periods, Action<ReadOnlySpan<double>> write)
    {
        var random = new RandomStream(seed: 1, stream: 1);
        double Flip(double logit) => random.NextUniform() * (1 + Math.Exp(-logit)) < 1 ? 1 : 0;
        for (int id = 0; id < people; id++)
        {
            (double male, double age, double marker) = (Flip(0), random.NextNormal(), random.NextNormal());
            (double treated, double ever, double ended) = (0, 0, 0);
            for (int period = 0; period < periods && ended == 0; period++)
            {
                double flare = Flip(-0.7 * treated);
                marker = (0.6 * marker) - (0.3 * treated) + (0.8 * random.NextNormal());
                double severity = (0.4 * flare) + (0.5 * marker) + (0.3 * age);
                treated = Flip(-2.6 + (5.6 * treated) + severity - (0.2 * male));
                double happens = Flip(-4.2 - (0.5 * treated) + severity + (0.3 * male));
                double lost = Flip(-4.2 + (0.3 * flare) + (0.5 * marker)) * (1 - happens);
                double eligible = period <= periods / 2 ? 1 - ever : 0;
                write([id, period, eligible, male, age, flare, marker, treated, happens, lost]);
                (ever, ended) = (Math.Max(ever, treated), happens + lost);
            }
        }
    }
}
