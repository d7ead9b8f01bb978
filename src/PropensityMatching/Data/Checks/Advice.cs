namespace PropensityMatching;

/// <summary>Remedies that several messages give, each of which works when it is followed to the letter.</summary>
internal static class Advice
{
    public const string ForSerialDates =
        "For Excel's serial dates, such as 44074, call WithDates(name, new DateOnly(1899, 12, 30)); for those of SAS "
        + "and Stata the origin is 1960-01-01.";

    /// <summary>For a column that was wanted as dates.</summary>
    public static string ForDates(Column column) => column is NumericColumn
        ? $"{ForSerialDates} For numbers such as 20240229, call WithDates(name, \"yyyyMMdd\")."
        : "State their format with StudyData.WithDates.";

    /// <summary>For a column with gaps and one value, as a box that is ticked or left blank; else null.</summary>
    public static string? ForTickBox(Column column) => column.HasMissing && OnlyValueOf(column) is string value
        ? $"Its only value is {Wording.Quote(value)}. If a blank means the opposite, read that as 1 and blanks as 0: "
            + $"WithColumn({Literal(column.Name)}, row => !row.IsMissing({Literal(column.Name)}))."
        : null;

    /// <summary>For text that was wanted as numbers; null unless it could be a yes or no.</summary>
    public static string? ForTextFlag(CategoricalColumn text)
    {
        string name = Literal(text.Name);
        return text.Levels switch
        {
            [string only] => $"To read {Wording.Quote(only)} as 1 and blanks as 0, call "
                + $"WithColumn({name}, row => !row.IsMissing({name})).",
            [_, string second] => $"To read {Wording.Quote(second)} as 1 and the other as 0, call WithColumn({name}, "
                + $"row => row.IsMissing({name}) ? null : row.Text({name}) == {Literal(second)} ? 1.0 : 0.0).",
            _ => null,
        };
    }

    /// <summary>The value that all of a column's filled cells hold; null if there are several, or none.</summary>
    public static string? OnlyValueOf(Column column) => column switch
    {
        CategoricalColumn { Levels: [string only] } => only,
        NumericColumn { Values: var values }
            when values.Where(value => !double.IsNaN(value)).Distinct().Take(2).ToArray() is [double only] =>
            column.Text(Array.IndexOf(values, only)),
        _ => null,
    };

    /// <summary>Text as C# writes it.</summary>
    public static string Literal(string text) =>
        $"\"{Wording.Quote(text)[1..^1].Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
}
