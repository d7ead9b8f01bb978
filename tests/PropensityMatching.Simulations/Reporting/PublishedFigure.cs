using System.Globalization;

namespace PropensityMatching.Simulations;

/// <summary>A figure as a paper prints it, filed under our names for its scenario and method.</summary>
internal sealed record PublishedFigure(string Table, string Scenario, string Method, string Statistic, string Text)
{
    private const int KeyColumns = 3;

    public double Value => double.Parse(Text, CultureInfo.InvariantCulture);

    public int Decimals => Text.Length - Text.IndexOf('.', StringComparison.Ordinal) - 1;

    public bool Names(string word) => Method.Split(' ').Contains(word);

    /// <summary>Reads a study's CSV: table, scenario, method, then a column for each statistic.</summary>
    public static IEnumerable<PublishedFigure> ReadAll(string study)
    {
        string[][] lines = Array.ConvertAll(EmbeddedFile.Lines($"published-{study}"), line => line.Split(','));
        return
            from fields in lines[1..]
            from column in Enumerable.Range(KeyColumns, fields.Length - KeyColumns)
            where fields[column].Length > 0
            select new PublishedFigure(fields[0], fields[1], fields[2], lines[0][column], fields[column]);
    }
}
