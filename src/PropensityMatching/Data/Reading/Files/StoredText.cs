using System.Text;

namespace PropensityMatching;

/// <summary>Reads the text fields of one Stata or SAS file, on one thread.</summary>
/// <param name="stated">The file's encoding; null for UTF-8, or else Windows-1252.</param>
internal sealed class StoredText(Encoding? stated)
{
    private static readonly Encoding Tolerant = WesternFallback.TolerantUtf8();

    private readonly Decoder? _decoder = stated is null ? null : StrictDecoder(stated);
    private char[] _letters = [];

    /// <summary>Text that ends at a zero byte, without its padding.</summary>
    public string Of(ReadOnlySpan<byte> field)
    {
        int end = field.IndexOf((byte)0);
        ReadOnlySpan<byte> text = end < 0 ? field : field[..end];
        return (_decoder is null ? Tolerant.GetString(text) : Decode(_decoder, text.TrimEnd((byte)' '))).Trim();
    }

    private static Decoder StrictDecoder(Encoding encoding)
    {
        if (!encoding.GetBytes("A").AsSpan().SequenceEqual("A"u8))
        {
            throw new ArgumentException(
                $"Stata and SAS transport files are never in {encoding.WebName}.", nameof(encoding));
        }

        Decoder decoder = encoding.GetDecoder();
        decoder.Fallback = DecoderFallback.ExceptionFallback;
        return decoder;
    }

    // A field of fixed width may cut its last letter in half, which is left out by not flushing.
    private string Decode(Decoder decoder, ReadOnlySpan<byte> text)
    {
        int room = stated!.GetMaxCharCount(text.Length);
        _letters = _letters.Length < room ? new char[room] : _letters;
        try
        {
            decoder.Reset();
            return new string(_letters, 0, decoder.GetChars(text, _letters, flush: false));
        }
        catch (DecoderFallbackException)
        {
            throw new StudyDataException($"The file's text is not valid {stated.WebName}. State another encoding.");
        }
    }
}
