using System.Globalization;
using System.Text.RegularExpressions;

namespace PropensityMatching.Simulations;

/// <summary>A study's tallies, and the CSV file that keeps them.</summary>
internal sealed partial class StudyResults(IReadOnlyList<Tally> tallies)
{
    private const string Header =
        "scenario,method,samples,failures,truth,bias,variance,kurtosis,mean_variance_estimate,sd_variance_estimate,"
        + "mean_se,sd_se,coverage,normal_coverage,seconds,first_seed,warnings";

    private readonly Dictionary<(string, string), Tally> _byName =
        tallies.ToDictionary(tally => (tally.Scenario, tally.Method));

    public IReadOnlyList<Tally> Tallies => tallies;

    /// <exception cref="KeyNotFoundException">The method has not been run in that scenario.</exception>
    public Tally this[string scenario, string method] => _byName[(scenario, method)];

    public static StudyResults Read(string path) =>
        new(File.Exists(path) ? [.. File.ReadLines(path).Skip(1).Select(Parse)] : []);

    public Tally? Find(string scenario, string method) => _byName.GetValueOrDefault((scenario, method));

    public void Write(string path) => File.WriteAllText(path, string.Join('\n', [Header, .. tallies.Select(Line), ""]));

    private static string Line(Tally tally) =>
        $"{Quoted(tally.Scenario)},{Quoted(tally.Method)},{tally.Samples},{tally.Failures},{tally.Truth:G5},"
        + $"{tally.Bias:G4},{tally.Variance:G4},{tally.Kurtosis:G3},{tally.MeanVarianceEstimate:G4},"
        + $"{tally.SpreadOfVarianceEstimates:G3},{tally.MeanStandardError:G5},{tally.SpreadOfStandardErrors:G3},"
        + $"{tally.Coverage:G4},{tally.NormalCoverage:G4},{tally.Seconds:F1},{tally.FirstSeed},"
        + string.Join(' ', tally.Warnings);

    private static string Quoted(string name) => name.Contains(',', StringComparison.Ordinal) ? $"\"{name}\"" : name;

    // A comma that an even number of quotes follows lies outside any quoted name.
    [GeneratedRegex(",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)")]
    private static partial Regex Separator();

    private static Tally Parse(string line)
    {
        string[] fields = Separator().Split(line);
        double[] numbers = Array.ConvertAll(fields[2..^1], text => double.Parse(text, CultureInfo.InvariantCulture));
        return new Tally(fields[0].Trim('"'), fields[1].Trim('"'))
        {
            Samples = (int)numbers[0],
            Failures = (int)numbers[1],
            Truth = numbers[2],
            Bias = numbers[3],
            Variance = numbers[4],
            Kurtosis = numbers[5],
            MeanVarianceEstimate = numbers[6],
            SpreadOfVarianceEstimates = numbers[7],
            MeanStandardError = numbers[8],
            SpreadOfStandardErrors = numbers[9],
            Coverage = numbers[10],
            NormalCoverage = numbers[11],
            Seconds = numbers[12],
            FirstSeed = (int)numbers[13],
            Warnings = [.. fields[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(WarningShare.Parse)],
        };
    }
}
