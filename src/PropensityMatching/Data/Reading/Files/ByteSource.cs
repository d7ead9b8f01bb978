using System.IO.Compression;

namespace PropensityMatching;

/// <summary>
/// The content of a file or stream, unpacked if it is gzip, which a reader can go through as often as it needs. The
/// passes share one stream, so each ends when the next is opened.
/// </summary>
internal sealed class ByteSource
{
    private const int StartLength = 4096;
    private const int BufferLength = 1 << 16;

    private readonly Stream _stream;
    private readonly long _origin;
    private readonly bool _isGzip;
    private Census? _census;

    public ByteSource(Stream stream)
    {
        _stream = stream.CanSeek ? stream : MemoryLimit.Copy(stream, Array.MaxLength);
        _origin = _stream.Position;
        Start = ReadStart();
        _isGzip = Start is [0x1F, 0x8B, ..];
        if (_isGzip)
        {
            _stream.Position = _origin;
            using var checking = new CheckedGzip(_stream);
            _census = Count(checking);
            Start = ReadStart();
        }
    }

    /// <summary>The first few thousand bytes, which tell the format.</summary>
    public byte[] Start { get; }

    public long Length => _isGzip ? _census!.Bytes : _stream.Length - _origin;

    /// <summary>A stream at the first byte, which is not to be disposed.</summary>
    public Stream Open()
    {
        _stream.Position = _origin;
        return _isGzip ? new GZipStream(_stream, CompressionMode.Decompress, leaveOpen: true) : _stream;
    }

    /// <summary>The number of lines, were the content text. It is exact for most files.</summary>
    public long CountLines() => (_census ?? Count(Open())).Lines;

    private static Census Count(Stream content)
    {
        byte[] buffer = new byte[BufferLength];
        long bytes = 0;
        long lineFeeds = 0;
        long returns = 0;
        bool endsWithinLine = false;
        for (int length = content.Read(buffer); length > 0; length = content.Read(buffer))
        {
            ReadOnlySpan<byte> block = buffer.AsSpan(0, length);
            bytes += length;
            lineFeeds += block.Count((byte)'\n');
            returns += block.Count((byte)'\r');
            endsWithinLine = block[^1] is not ((byte)'\n' or (byte)'\r');
        }

        return new Census(bytes, Math.Max(lineFeeds, returns) + (endsWithinLine ? 1 : 0));
    }

    private byte[] ReadStart()
    {
        byte[] start = new byte[StartLength];
        return start[..Open().ReadAtLeast(start, StartLength, throwOnEndOfStream: false)];
    }

    private sealed record Census(long Bytes, long Lines);
}
