using System.Text.Json.Nodes;

namespace PropensityMatching;

/// <summary>A fitted formula as a value: what it learned and the columns that it made, and none of the rows.</summary>
internal sealed class StoredDesign(FittedDesign design, string[] columns) : ISetting
{
    public int ColumnCount => columns.Length;

    public static StoredDesign Of(DesignMatrix matrix) => new(matrix.Fitted, matrix.Names);

    public static StoredDesign Create(StoredSetting stored)
    {
        Dictionary<string, object> learned =
            stored.Parts("Learned", LearnedValue.Create).ToDictionary(value => value.Key, value => value.Restore());
        return new StoredDesign(new(Formula.Parse(stored.Text(nameof(Formula))), learned), stored.Texts("Columns"));
    }

    /// <exception cref="StudyDataException">A covariate is absent or missing, or has an unseen level.</exception>
    public DesignMatrix Apply(StudyData rows)
    {
        // A copy, since a file that lacks a value would have it learned from these rows.
        DesignMatrix matrix = new FittedDesign(design.Formula, new(design.Learned)).Apply(rows);
        return matrix.Names.SequenceEqual(columns) && !LearnedAfresh(matrix.Fitted)
            ? matrix
            : throw new InvalidOperationException(
                "The stored model has been changed: its terms do not fit its formula.");
    }

    public Options Declare(StoredSetting stored)
    {
        IEnumerable<LearnedValue> values = design.Learned
            .OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => LearnedValue.Of(entry.Key, entry.Value));
        return stored.Declare(this)
            .Given(nameof(Formula), design.Formula.Text)
            .Given("Columns", (JsonNode)StoredSetting.ListOf(columns))
            .Given("Learned", (JsonNode)stored.ListOf(values));
    }

    // New rows whose columns have other types may raise new questions of dates or lists, which do no harm.
    private bool LearnedAfresh(FittedDesign applied) =>
        applied.Learned.Any(entry => entry.Value is not (bool or double[]) && !design.Learned.ContainsKey(entry.Key));
}
