using System.IO.Compression;

namespace PropensityMatching;

/// <summary>
/// Unpacks gzip, and throws if it is cut short, where <see cref="GZipStream"/> would just stop. It appends one more
/// gzip member, which holds a seal. The seal comes out only if every member before it ended properly.
/// </summary>
internal sealed class CheckedGzip : ForwardStream
{
    private const int SealLength = 64;
    private const byte SealByte = 0xF7;

    private readonly GZipStream _unpacked;

    // The output lags by the length of the seal, so that the seal itself is never handed on.
    private readonly byte[] _heldBack = new byte[SealLength];
    private readonly byte[] _block = new byte[1 << 16];

    public CheckedGzip(Stream packed)
    {
        _unpacked = new GZipStream(new Joined(packed, PackedSeal()), CompressionMode.Decompress);
        _unpacked.ReadAtLeast(_heldBack, SealLength, throwOnEndOfStream: false);
    }

    public override int Read(Span<byte> buffer)
    {
        _heldBack.CopyTo(_block, 0);
        int length = _unpacked.Read(_block, SealLength, Math.Min(buffer.Length, _block.Length - SealLength));
        if (length == 0 && _heldBack.AsSpan().ContainsAnyExcept(SealByte))
        {
            throw new InvalidDataException("The gzip data end too soon.");
        }

        _block.AsSpan(0, length).CopyTo(buffer);
        _block.AsSpan(length, SealLength).CopyTo(_heldBack);
        return length;
    }

    protected override void Dispose(bool disposing)
    {
        _unpacked.Dispose();
        base.Dispose(disposing);
    }

    private static MemoryStream PackedSeal()
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            packer.Write([.. Enumerable.Repeat(SealByte, SealLength)]);
        }

        packed.Position = 0;
        return packed;
    }

    private sealed class Joined(Stream first, Stream second) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            int length = first.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return length + second.Read(buffer[length..]);
        }
    }
}
