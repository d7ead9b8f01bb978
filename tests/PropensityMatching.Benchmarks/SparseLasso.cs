using System.Diagnostics;

namespace PropensityMatching.Benchmarks;

/// <summary>The cross-validated lasso on a block of codes: beside glmnet, and at the size of a claims study.</summary>
internal static class SparseLasso
{
    private const int TrueTerms = 300;
    private const int CodesInRow = 50;

    private static readonly PropensityModel Model = PropensityModel.Lasso("dx");

    /// <summary>Runs sparse.R, which draws the data and times glmnet, and then fits the same data.</summary>
    public static void Compare(int rows, int codes)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            string script = Path.Combine(AppContext.BaseDirectory, "sparse.R");
            double[] glmnet = Timing.Run("Rscript", script, $"{rows}", $"{codes}", folder.FullName);
            Console.WriteLine($"glmnet: {glmnet[2]:F1} s, error of the logit {glmnet[3]:F4}");
            Cost ours = Measure(folder.FullName);
            Console.WriteLine(
                $"{glmnet[2] / ours.Seconds:F1} times as fast, {ours.Error / glmnet[3]:F3} times the error");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Fits the files that sparse.R wrote to a folder. It is a first call, and includes the join.</summary>
    public static Cost Measure(string folder) => Fit(
        StudyData.ReadCsv(Path.Combine(folder, "patients.csv")), StudyData.ReadCsv(Path.Combine(folder, "claims.csv")));

    /// <summary>Draws a long table, and fits it. The peak of memory includes that table.</summary>
    public static void MeasureLarge(int rows, int codes)
    {
        var random = new RandomStream(seed: 1, stream: 1);

        // A code's frequency falls with its rank.
        int DrawCode() => (int)(20 * (Math.Pow(1 + (codes / 20.0), random.NextUniform()) - 1));
        double[] effects = new double[codes];
        for (int term = 0; term < TrueTerms; term++)
        {
            effects[DrawCode()] = 0.3 * random.NextNormal();
        }

        double[] logits = new double[rows];
        double[] owners = new double[rows * CodesInRow];
        double[] claimed = new double[owners.Length];
        HashSet<int> ofRow = [];
        for (int record = 0; record < owners.Length; record++)
        {
            int row = record / CodesInRow;
            if (record % CodesInRow == 0)
            {
                ofRow.Clear();
            }

            int code = DrawCode();
            owners[record] = row;
            claimed[record] = code;
            logits[row] += ofRow.Add(code) ? effects[code] : 0;
        }

        Vectors.Rescale(logits, logits.Average() + 1, 1, logits);
        StudyData patients = StudyData.Empty
            .WithColumn("id", Enumerable.Range(0, rows).Select(row => (double)row))
            .WithColumn("treated", logits.Select(logit => random.NextUniform() * (1 + Math.Exp(-logit)) < 1 ? 1.0 : 0))
            .WithColumn("logit", logits);
        Fit(patients, StudyData.Of([new NumericColumn("id", owners), new NumericColumn("code", claimed)]));
    }

    private static Cost Fit(StudyData patients, StudyData claims)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        FittedPropensity? fit = null;
        double seconds = Timing.Seconds(() =>
            fit = Model.Fit(patients.WithCodes("dx", claims, key: "id", code: "code"), "treated"));
        double cpuSeconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        double error = Math.Sqrt(fit!.Scores
            .Zip(patients.Numbers("logit"), (score, logit) => Math.Pow(Math.Log(score / (1 - score)) - logit, 2))
            .Average());
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"Lasso: {seconds:F1} s, {cpuSeconds:F1} CPU s, error of the logit {error:F4}, "
                + $"{fit.Coefficients.Count(coefficient => coefficient.Estimate != 0) - 1} codes kept, "
                + $"peak of the process {process.PeakWorkingSet64 / 1e6:F0} MB");
        return new Cost(seconds, error);
    }

    /// <summary>A fit's time, and the root mean squared error of its logits.</summary>
    internal sealed record Cost(double Seconds, double Error);
}
