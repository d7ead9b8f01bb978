namespace PropensityMatching;

/// <summary>What to do about missing values in one column.</summary>
internal sealed record ColumnPolicy(string Column, MissingValues Policy) : ISetting
{
    public static ColumnPolicy Create(StoredSetting stored) =>
        new(Require.Column(stored.Text(nameof(Column))), stored.Choice<MissingValues>(nameof(Policy)));

    public Options Declare(StoredSetting stored) =>
        stored.Declare(this).Given(nameof(Column), Column).Given(nameof(Policy), Policy.ToString());
}
