using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Some thousands of rows that have been split, which several threads may read, a column each.</summary>
internal sealed class CsvBlock(int width, int capacity)
{
    private char[] _text = new char[capacity];
    private int _length;

    // For each row, where its fields start in the text, and then where one more would. A delimiter follows each field.
    private int[] _starts = new int[capacity / 4];
    private int _startCount;

    public int RowCount { get; private set; }

    /// <summary>Whether another row of the usual length may not fit.</summary>
    public bool IsFull => Math.Max(_length, _startCount) > capacity - (capacity / 8);

    public void Clear()
    {
        _length = 0;
        _startCount = 0;
        RowCount = 0;
    }

    /// <summary>Copies a row. Fields beyond the width are left out, and any that it lacks are blank.</summary>
    /// <param name="record">The row's text.</param>
    /// <param name="starts">Where its fields start, and then where one more would, from any origin.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<char> record, ReadOnlySpan<int> starts)
    {
        if (_length + record.Length > _text.Length || _startCount + width >= _starts.Length)
        {
            Grow(record.Length);
        }

        record.CopyTo(_text.AsSpan(_length));
        int shift = _length - starts[0];
        Span<int> own = _starts.AsSpan(_startCount, width + 1);
        for (int field = 0; field < own.Length; field++)
        {
            own[field] = starts[Math.Min(field, starts.Length - 1)] + shift;
        }

        _length += record.Length;
        _startCount += own.Length;
        RowCount++;
    }

    /// <summary>A field as it was written, with its quotes and padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Written(int row, int field)
    {
        int index = (row * (width + 1)) + field;
        int length = _starts[index + 1] - _starts[index] - 1;
        return length > 0 ? _text.AsSpan(_starts[index], length) : default;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int recordLength)
    {
        if (_length + recordLength > _text.Length)
        {
            Array.Resize(ref _text, _length + recordLength + capacity);
        }

        if (_startCount + width >= _starts.Length)
        {
            Array.Resize(ref _starts, 2 * (_startCount + width + 1));
        }
    }
}
