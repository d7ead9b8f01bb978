using System.Globalization;

namespace PropensityMatching.Tests;

/// <summary>
/// Holds what every combination of adjustment, effect, estimand and variance gives on one cohort and one survey.
/// After a change that is meant to move a result, <c>UPDATE_SNAPSHOT=1 dotnet test</c> records it anew.
/// </summary>
public class SnapshotTests
{
    private const double Tolerance = 1e-9;

    public static TheoryData<string> Adjustments => [.. SnapshotRecorder.Adjustments.Keys];

    [Theory]
    [MemberData(nameof(Adjustments))]
    public void Every_combination_gives_its_recorded_result(string adjustment) =>
        Compare(adjustment, [.. SnapshotRecorder.Record(SnapshotRecorder.Adjustments[adjustment])]);

    [Fact]
    public void A_large_cohort_gives_its_recorded_results() => Compare("large", [.. SnapshotRecorder.RecordLarge()]);

    private static void Compare(string name, string[] lines)
    {
        string path = Repository.PathOf($"tests/PropensityMatching.Tests/Snapshot/Recorded/{name}.tsv");
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOT") == "1")
        {
            File.WriteAllLines(path, lines);
        }

        string[] recorded = File.ReadAllLines(path);
        IEnumerable<string> changes = lines
            .Zip(recorded)
            .Where(pair => !Agree(pair.First, pair.Second))
            .Select(pair => $"\nnow {pair.First}\nwas {pair.Second}");

        string.Concat(changes.Take(5)).Should().BeEmpty();
        lines.Should().HaveSameCount(recorded);
    }

    private static bool Agree(string line, string recorded)
    {
        string[] cells = line.Split('\t');
        string[] recordedCells = recorded.Split('\t');
        return cells.Length == recordedCells.Length && cells.Zip(recordedCells, CellsAgree).All(agree => agree);
    }

    private static bool CellsAgree(string cell, string recorded) =>
        cell == recorded
        || (double.TryParse(cell, CultureInfo.InvariantCulture, out double value)
            && double.TryParse(recorded, CultureInfo.InvariantCulture, out double expected)
            && Math.Abs(value - expected) <= Tolerance * Math.Max(1, Math.Abs(expected)));
}
