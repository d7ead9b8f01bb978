namespace PropensityMatching;

/// <summary>The cells that mean missing: what statistics programs and databases write, and the user's own.</summary>
internal sealed class MissingMarkers(string[] extra, char separator)
{
    // With -99 as a marker, -99.0 is missing too.
    private readonly double[] _numbers = [.. extra.Select(marker => Parse(marker, separator)).Where(double.IsFinite)];

    public static MissingMarkers Standard { get; } = new([], '.');

    public bool Contains(double number) => _numbers.Length > 0 && Array.IndexOf(_numbers, number) >= 0;

    public bool Contains(ReadOnlySpan<char> cell)
    {
        if (cell is "" or "NA" or "." or "NaN" or "nan" or "N/A" or "n/a" or "#N/A" or "<NA>" or "NULL" or "null")
        {
            return true;
        }

        foreach (string marker in extra)
        {
            if (cell.SequenceEqual(marker))
            {
                return true;
            }
        }

        return _numbers.Length > 0 && NumberText.TryParsePlain(cell, separator, out double number) && Contains(number);
    }

    private static double Parse(string marker, char separator) =>
        NumberText.TryParsePlain(marker, separator, out double number) ? number : double.NaN;
}
