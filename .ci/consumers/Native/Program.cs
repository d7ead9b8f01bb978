using System.Text.Json;
using System.Text.Json.Serialization;
using PropensityMatching;

HazardRatioEstimator planned = Study.Of("hormon")
    .WithPropensity("age + meno + size + grade + nodes + pgr + er + chemo")
    .HazardRatio("dtime", "death");
string json = JsonSerializer.Serialize(planned, Stored.Default.HazardRatioEstimator);
HazardRatioEstimator opened = JsonSerializer.Deserialize(json, Stored.Default.HazardRatioEstimator)!;
Check(opened.Equals(planned), "The stored settings opened as others.");

HazardRatioResult result = opened.Fit(StudyData.ReadCsv("rotterdam.csv"));
Console.WriteLine($"From the native program: {result.HazardRatio}");

// Only the library reads these properties, so the trimmer must be told by it to keep them.
Patient[] patients = [new(true, 5), new(true, 7), new(true, 9), new(false, 1), new(false, 2), new(false, 6)];
Effect difference = Study.Of(nameof(Patient.IsTreated))
    .WithAdjustment(Adjustment.None())
    .MeanDifference(nameof(Patient.Cost))
    .Fit(StudyData.FromRecords(patients))
    .Difference;

var visits = new[] { new { Seen = new DateOnly(1970, 1, 3), Stage = Stage.Late, Dose = (decimal?)0.5m } };
StudyData anonymous = StudyData.FromRecords(visits);
Check(anonymous.Numbers("Seen")[0] + anonymous.Numbers("Dose")[0] == 2.5, "The anonymous records were misread.");
Check(anonymous.Texts("Stage")[0] == nameof(Stage.Late), "The enum was misread.");

// The first is R's value, as in HazardReferenceTests.
Check(Math.Abs(result.LogHazardRatio.Estimate + 0.357655194) < 1e-6, "The hazard ratio is wrong.");
Check(Math.Abs(difference.Estimate - 4) < 1e-12, "The records were misread.");

static void Check(bool holds, string fault)
{
    if (!holds)
    {
        throw new InvalidOperationException(fault);
    }
}

[JsonSerializable(typeof(HazardRatioEstimator))]
internal sealed partial class Stored : JsonSerializerContext;

internal sealed record Patient(bool IsTreated, double Cost);

internal enum Stage
{
    Early,
    Late,
}
