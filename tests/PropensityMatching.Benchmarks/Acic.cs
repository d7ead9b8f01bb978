namespace PropensityMatching.Benchmarks;

/// <summary>
/// The effect on the treated in the settings of the 2016 causal inference challenge (Dorie, Hill, Shalit, Scott and
/// Cervone 2019) or of that of 2017, against the true effect in each sample. Errors and lengths are in standard
/// deviations of the outcome.
/// </summary>
/// <remarks>
/// The folder holds x.csv, the covariates; replicate-N.csv, with a treatment zK and an outcome yK for setting K; and
/// truth.csv, with the columns replicate, setting, satt and sdy.
/// </remarks>
internal static class Acic
{
    private static readonly Dictionary<string, Func<string[], Study>> Methods = new()
    {
        ["flexible"] = covariates => Flexible(covariates).WithAdjustment(Adjustment.AugmentedWeighting()),
        ["flexible-matching"] = covariates => Flexible(covariates).WithAdjustment(Adjustment.DoubleScore(5)),
        ["flexible-weighting"] = covariates => Study.Of("z")
            .WithPropensity(PropensityModel.Flexible(covariates))
            .WithAdjustment(Adjustment.Weighting()),
        ["linear"] = covariates => Logistic(covariates)
            .WithPrognostic(PrognosticModel.Linear("y", string.Join(" + ", covariates)))
            .WithAdjustment(Adjustment.AugmentedWeighting()),
        ["linear-weighting"] = covariates => Logistic(covariates).WithAdjustment(Adjustment.Weighting()),
        ["linear-matching"] = Logistic,
    };

    /// <summary>Prints a row for each of the named methods, or for all.</summary>
    public static void Measure(string folder, int replicate, string[] methods)
    {
        StudyData covariates = StudyData.ReadCsv(Path.Combine(folder, "x.csv"));
        StudyData drawn = StudyData.ReadCsv(Path.Combine(folder, $"replicate-{replicate}.csv"));
        StudyData truths = StudyData.ReadCsv(Path.Combine(folder, "truth.csv"))
            .Where(row => row.Number("replicate") == replicate);

        Console.WriteLine(
            "| Method | Fitted | Root mean squared error | Bias | Covers (%) | Mean length | Warns of bias (%) "
                + "| Mean time (s) | Longest (s) | Mean CPU time (s) |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|---:|---:|---:|---:|");
        foreach (string method in methods.Length > 0 ? methods : [.. Methods.Keys])
        {
            MeanDifferenceEstimator estimator =
                Methods[method]([.. covariates.ColumnNames]).WithEstimand(Estimand.Att).MeanDifference("y");
            TimeSpan before = Environment.CpuUsage.TotalTime;
            List<Trial> trials = [];
            for (int row = 0; row < truths.RowCount; row++)
            {
                double setting = truths.Numbers("setting")[row];
                StudyData data = covariates
                    .WithColumn("z", drawn.Numbers($"z{setting}"))
                    .WithColumn("y", drawn.Numbers($"y{setting}"));
                try
                {
                    trials.Add(Run(estimator, data, truths.Numbers("satt")[row], truths.Numbers("sdy")[row]));
                }
                catch (EstimationException refusal)
                {
                    Console.Error.WriteLine($"{method}, setting {setting}: {refusal.Message}");
                }
            }

            Print(method, trials, (Environment.CpuUsage.TotalTime - before).TotalSeconds / truths.RowCount);
        }
    }

    private static Study Flexible(string[] covariates) => Study.Of("z")
        .WithPropensity(PropensityModel.Flexible(covariates))
        .WithPrognostic(PrognosticModel.Flexible("y", covariates));

    private static Study Logistic(string[] covariates) => Study.Of("z").WithPropensity(string.Join(" + ", covariates));

    private static Trial Run(MeanDifferenceEstimator estimator, StudyData data, double truth, double deviation)
    {
        MeanDifferenceResult? result = null;
        double seconds = Timing.Seconds(() => result = estimator.Fit(data));
        Effect effect = result!.Difference;
        return new Trial(
            Error: (effect.Estimate - truth) / deviation,
            Covers: effect.Lower <= truth && truth <= effect.Upper,
            Length: (effect.Upper - effect.Lower) / deviation,
            Warns: result.Warnings.Any(warning => warning.Code == WarningCode.ResidualBias),
            seconds);
    }

    private static void Print(string method, List<Trial> trials, double cpuSeconds)
    {
        double Mean(Func<Trial, double> value) => trials.Average(value);

        Console.WriteLine(
            $"| `{method}` | {trials.Count} | {Math.Sqrt(Mean(trial => trial.Error * trial.Error)):F4} "
                + $"| {Mean(trial => trial.Error):F4} | {Mean(trial => trial.Covers ? 100 : 0):F1} "
                + $"| {Mean(trial => trial.Length):F4} | {Mean(trial => trial.Warns ? 100 : 0):F0} "
                + $"| {Mean(trial => trial.Seconds):F2} | {trials.Max(trial => trial.Seconds):F2} | {cpuSeconds:F2} |");
    }

    private sealed record Trial(double Error, bool Covers, double Length, bool Warns, double Seconds);
}
