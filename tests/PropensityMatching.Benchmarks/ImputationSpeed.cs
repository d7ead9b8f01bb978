namespace PropensityMatching.Benchmarks;

/// <summary>Times 20 imputations beside mice, on the rows that R writes and with its 5 iterations.</summary>
internal static class ImputationSpeed
{
    public static void Compare()
    {
        string csv = Path.GetTempFileName();
        double[] mice = Timing.Run("Rscript", Path.Combine(AppContext.BaseDirectory, "imputation.R"), csv);
        StudyData data = StudyData.ReadCsv(csv);
        File.Delete(csv);

        Console.WriteLine("| Imputed by | Time (s) | Ratio | Pooled effect (SE) |\n|---|---:|---:|---|");
        Console.WriteLine($"| mice | {mice[0]:F1} | | {mice[1]:F4} ({mice[2]:F4}) |");
        Imputation imputation = Imputation.ChainedEquations(20).WithIterations(5);
        Time("Ours, first call", imputation, data, mice[0]);
        Time("Ours, on one thread", imputation.WithMaxThreads(1), data, mice[0]);
        Time("Ours, with the default 10 iterations", imputation.WithIterations(10), data, mice[0]);
    }

    private static void Time(string name, Imputation imputation, StudyData data, double secondsOfMice)
    {
        IReadOnlyList<StudyData> completed = [];
        double seconds = Timing.Seconds(() => completed = imputation.Impute(data, [.. data.ColumnNames]));
        Effect effect = Study.Of("treated")
            .WithAdjustment(Adjustment.OutcomeRegression(SyntheticData.Formula(18)))
            .MeanDifference("y")
            .FitImputed(completed)
            .Effects[0];
        Console.WriteLine(
            $"| {name} | {seconds:F2} | {secondsOfMice / seconds:F0}× | {effect.Estimate:F4} "
            + $"({effect.StandardError:F4}) |");
    }
}
