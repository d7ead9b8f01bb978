using System.Diagnostics;

namespace PropensityMatching.Benchmarks;

/// <summary>Time and peak memory with a large factor, and with a block of codes. Each case is a first call.</summary>
internal static class WideData
{
    private const int FactorRows = 200_000;
    private const int Levels = 1000;
    private const int CodedRows = 1_000_000;
    private const int Codes = 50_000;
    private const int CodesInRow = 50;

    private static readonly string Covariates = $"{SyntheticData.Formula(10)} + factor(site)";
    private static readonly Study Matched = Study.Of("treated").WithPropensity(Covariates);
    private static readonly Study Regressed =
        Study.Of("treated").WithAdjustment(Adjustment.OutcomeRegression(Covariates));

    private static readonly Dictionary<string, Func<StudyData, EffectResult>> FactorCases = new()
    {
        ["matching"] = data => Matched.HazardRatio("time", "status").Fit(data),
        ["weighting"] = data => Matched.WithAdjustment(Adjustment.Weighting()).MeanDifference("y").Fit(data),
        ["augmented"] = data => Matched.WithPrognostic(PrognosticModel.Linear("y", Covariates))
            .WithAdjustment(Adjustment.AugmentedWeighting()).MeanDifference("y").Fit(data),
        ["regression"] = data => Regressed.MeanDifference("y").Fit(data),
        ["cox"] = data => Regressed.HazardRatio("time", "status").Fit(data),
    };

    /// <summary>Runs the named cases, or all, each in a process of its own.</summary>
    public static void Measure(string[] names)
    {
        Console.WriteLine("| Case | Time (s) | CPU time (s) | Peak of the process (MB) |\n|---|---:|---:|---:|");
        foreach (string name in names.Length > 0 ? names : [.. FactorCases.Keys, "codes"])
        {
            double[] cost = Timing.Run(Environment.ProcessPath!, "wide-case", name);
            Console.WriteLine($"| `{name}` | {cost[0]:F1} | {cost[1]:F1} | {cost[2]:F0} |");
        }
    }

    /// <summary>
    /// Prints the seconds, the CPU seconds and the peak megabytes of one case with its balance table.
    /// </summary>
    public static void MeasureOne(string name)
    {
        Func<BalanceTable> run = name == "codes" ? PrepareCodes() : PrepareFactor(FactorCases[name]);
        GC.Collect();
        TimeSpan before = Environment.CpuUsage.TotalTime;
        double seconds = Timing.Seconds(() => run().ToString());
        double cpuSeconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"{seconds} {cpuSeconds} {process.PeakWorkingSet64 / 1e6}");
    }

    private static Func<BalanceTable> PrepareFactor(Func<StudyData, EffectResult> fit)
    {
        var random = new RandomStream(seed: 1, stream: 1);
        StudyData data = SyntheticData.Draw(FactorRows).WithColumn("site", _ => random.NextIndex(Levels));
        return () => fit(data).Sample.Balance;
    }

    // The long table is in no order, and a code's frequency falls with its rank. The peak includes that table.
    private static Func<BalanceTable> PrepareCodes()
    {
        var random = new RandomStream(seed: 1, stream: 1);
        StudyData patients = SyntheticData.Draw(CodedRows).WithColumn("id", row => row.Index);
        double[] owners = new double[CodedRows * CodesInRow];
        double[] codes = new double[owners.Length];
        for (int record = 0; record < owners.Length; record++)
        {
            owners[record] = random.NextIndex(CodedRows);
            codes[record] = Math.Floor(20 * (Math.Pow(1 + (Codes / 20), random.NextUniform()) - 1));
        }

        var claims = StudyData.Of([new NumericColumn("id", owners), new NumericColumn("code", codes)]);
        Study study = Study.Of("treated")
            .WithPropensity(SyntheticData.Formula(10))
            .WithAdjustment(Adjustment.Weighting())
            .WithBalance("dx");
        return () => study
            .Adjust(patients.WithCodes("dx", claims, key: "id", code: "code").Where(row => row.Number("x1") > -2))
            .Balance;
    }
}
