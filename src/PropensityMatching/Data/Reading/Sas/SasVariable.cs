namespace PropensityMatching;

/// <summary>One variable of a transport file.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IsText">Whether it holds characters, and not numbers.</param>
/// <param name="Width">Its bytes in a row.</param>
/// <param name="Label">Its label, or empty.</param>
/// <param name="Format">Its display format, which marks a date or names its value labels.</param>
internal sealed record SasVariable(string Name, bool IsText, int Width, string Label, string Format)
{
    /// <summary>The format without its width and decimals: DATE9. is DATE.</summary>
    public string FormatName => Format.ToUpperInvariant().AsSpan().TrimEnd("0123456789.").ToString();

    public Column ToColumn(double[] values, SasFormats formats)
    {
        string format = FormatName;
        return SasTimeFormats.MeaningOf(format) is (NumberKind kind, double unitsPerDay)
            ? StoredNumbers.AsTimes(Name, values, kind, unitsPerDay)
            : StoredNumbers.WithLabels(Name, values, formats.LabelsOf(format));
    }
}
