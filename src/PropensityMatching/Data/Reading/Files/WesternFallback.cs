using System.Text;

namespace PropensityMatching;

/// <summary>
/// Reads the bytes that are not UTF-8 as Windows-1252. A label then reads the same throughout a file joined from both
/// kinds. Under another code page labels are misspelt, but numbers are unchanged.
/// </summary>
internal sealed class WesternFallback : DecoderFallback
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // A broken UTF-8 sequence has up to three bytes.
    public override int MaxCharCount => 3;

    public static Encoding TolerantUtf8()
    {
        var encoding = (Encoding)Encoding.UTF8.Clone();
        encoding.DecoderFallback = new WesternFallback();
        return encoding;
    }

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Replacement();

    private sealed class Replacement : DecoderFallbackBuffer
    {
        private string _letters = "";
        private int _next;

        public override int Remaining => _letters.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _letters = Western.GetString(bytesUnknown);
            _next = 0;
            return true;
        }

        public override char GetNextChar() => _next < _letters.Length ? _letters[_next++] : '\0';

        public override bool MovePrevious()
        {
            bool canMove = _next > 0;
            _next -= canMove ? 1 : 0;
            return canMove;
        }
    }
}
