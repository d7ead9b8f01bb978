using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Takes the quotes and padding off a field that <see cref="CsvSplitter"/> has found.</summary>
internal static class CsvCell
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Content(ReadOnlySpan<char> written) =>
        written.IsEmpty || HasPlainEnds(written) ? written : Cleaned(written);

    /// <summary>The field without the quotes that enclose it. A doubled quote within them is one.</summary>
    public static ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> written)
    {
        if (written is not ['"', .. var inner, '"'])
        {
            return written;
        }

        return inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner;
    }

    // Neither a quote nor any kind of space.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasPlainEnds(ReadOnlySpan<char> cell) =>
        cell[0] is > '"' and <= '~' && cell[^1] is > '"' and <= '~';

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private static ReadOnlySpan<char> Cleaned(ReadOnlySpan<char> written) =>
        written is ['"', .. { IsEmpty: false } inner, '"'] && HasPlainEnds(inner) && !inner.Contains('"')
            ? inner
            : Trimmed(written);

    // Quotes within quotes are part of the cell. Those that padding hid from the splitter are not.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> written) =>
        written[0] == '"' ? Unquoted(written).Trim() : CsvSample.Clean(written);
}
