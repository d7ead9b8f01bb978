using System.Text;

namespace PropensityMatching;

/// <summary>Tells a file's encoding from its first bytes.</summary>
internal static class CsvEncoding
{
    /// <summary>The marked or stated encoding, which throws on invalid bytes, or else a tolerant UTF-8.</summary>
    public static Encoding Detect(ReadOnlySpan<byte> start, Encoding? stated)
    {
        Encoding? known = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => stated ?? UnmarkedUtf16(start),
        };

        if (known is null)
        {
            return WesternFallback.TolerantUtf8();
        }

        var encoding = (Encoding)known.Clone();
        encoding.DecoderFallback = DecoderFallback.ExceptionFallback;
        return encoding;
    }

    // In UTF-16 every digit and delimiter has a zero byte, on the side that tells the byte order.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        Span<int> zeros = [0, 0];
        for (int i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        return Math.Abs(zeros[0] - zeros[1]) <= start.Length / 8 ? null
            : zeros[0] > zeros[1] ? Encoding.BigEndianUnicode : Encoding.Unicode;
    }
}
