using System.Buffers.Binary;
using System.Text;

namespace PropensityMatching;

/// <summary>
/// Goes once through a binary file. Every length is checked against what is left of the file before anything is
/// allocated for it. The spans that it gives last until the next call.
/// </summary>
internal sealed class BinaryInput(ByteSource source, string format, Encoding? encoding = null)
{
    private readonly StoredText _text = new(encoding);
    private readonly long _length = source.Length;
    private readonly Stream _stream = source.Open();
    private byte[] _buffer = new byte[1 << 16];
    private int _next;
    private int _filled;

    public bool IsBigEndian { get; set; }

    /// <summary>The part of the file being read, such as "data", for messages.</summary>
    public string Part { get; set; } = "header";

    public long Position { get; private set; }

    public long Remaining => _length - Position;

    /// <summary>Text that ends at a zero byte, without its padding.</summary>
    public string Text(ReadOnlySpan<byte> field) => _text.Of(field);

    public StudyDataException Damaged(string problem) => new(
        $"The {format} file is truncated or corrupt: {problem}, in its {Part} near byte {Phrases.Count(Position)}. "
        + "Copy or export it again.");

    /// <summary>Throws unless the file still has room for so many items of this size.</summary>
    public void RequireRoom(long count, long size)
    {
        if (count < 0 || size < 0 || (size > 0 && count > Remaining / size))
        {
            throw Damaged("it ends too soon");
        }
    }

    public ReadOnlySpan<byte> Take(long count)
    {
        RequireRoom(count, 1);
        ReadOnlySpan<byte> taken = Peek(count);
        _next += taken.Length;
        Position += taken.Length;
        return taken;
    }

    public void Skip(long count)
    {
        RequireRoom(count, 1);
        for (long left = count; left > 0; left -= _buffer.Length)
        {
            Take(Math.Min(left, _buffer.Length));
        }
    }

    public bool IsNext(ReadOnlySpan<byte> mark) => Remaining >= mark.Length && Peek(mark.Length).SequenceEqual(mark);

    /// <summary>Steps over these bytes if they come next.</summary>
    public bool Accept(ReadOnlySpan<byte> mark)
    {
        bool isNext = IsNext(mark);
        Take(isNext ? mark.Length : 0);
        return isNext;
    }

    public void Expect(ReadOnlySpan<byte> mark)
    {
        RequireRoom(mark.Length, 1);
        if (!Accept(mark))
        {
            throw Damaged($"{Text(mark)} is missing");
        }
    }

    public string TakeText(long length) => Text(Take(length));

    /// <summary>A whole number without a sign. One of eight bytes may overflow, and is then no valid length.</summary>
    public long TakeUnsigned(int size) => Unsigned(Take(size));

    public long Unsigned(ReadOnlySpan<byte> field)
    {
        if (field.Length == sizeof(long))
        {
            return IsBigEndian
                ? BinaryPrimitives.ReadInt64BigEndian(field)
                : BinaryPrimitives.ReadInt64LittleEndian(field);
        }

        long value = 0;
        for (int i = 0; i < field.Length; i++)
        {
            value = (value << 8) | field[IsBigEndian ? i : field.Length - 1 - i];
        }

        return value;
    }

    private ReadOnlySpan<byte> Peek(long count)
    {
        if (count > _filled - _next)
        {
            Refill(count <= Array.MaxLength ? (int)count : throw Damaged("a field is longer than 2 GB"));
        }

        return _buffer.AsSpan(_next, (int)count);
    }

    private void Refill(int count)
    {
        int kept = _filled - _next;
        byte[] next = count <= _buffer.Length ? _buffer : new byte[count];
        _buffer.AsSpan(_next, kept).CopyTo(next);
        _buffer = next;
        _next = 0;
        _filled = kept + _stream.ReadAtLeast(_buffer.AsSpan(kept), count - kept);
    }
}
