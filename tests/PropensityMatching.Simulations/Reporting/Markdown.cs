namespace PropensityMatching.Simulations;

/// <summary>The pieces of Markdown that the page uses.</summary>
internal static class Markdown
{
    public static string Paragraphs(IEnumerable<string> paragraphs) => string.Join("\n\n", paragraphs);

    public static string PercentRange(IEnumerable<double> shares)
    {
        double[] sorted = [.. shares.Order()];
        return $"{100 * sorted[0]:F1}% to {100 * sorted[^1]:F1}%";
    }

    public static string Table(string[] header, IEnumerable<string[]> rows) => string.Join(
        '\n',
        rows.Prepend(Array.ConvertAll(header, _ => "-")).Prepend(header).Select(row => $"|{string.Join('|', row)}|"));
}
