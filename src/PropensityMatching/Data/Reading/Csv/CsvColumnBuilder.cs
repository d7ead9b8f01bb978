using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Collects one column of a file as numbers until a cell is not a plain number. Only the earlier numbers' zeros are
/// kept, so the column asks for a second pass as text. Clean numeric files never pay for strings.
/// </summary>
internal sealed class CsvColumnBuilder(int field, int capacity, char separator, MissingMarkers missing)
{
    private double[] _numbers = [];
    private byte[]? _zeros;
    private int _count;
    private bool _hasNumber;
    private TextColumnBuilder? _text;

    public bool NeedsSecondPass { get; private set; }

    /// <summary>Forgets any cells, and takes all further ones as text.</summary>
    public void StartAsText()
    {
        _text = new TextColumnBuilder(capacity);
        _numbers = [];
        _zeros = null;
        NeedsSecondPass = false;
    }

    /// <summary>Adds this column's cells of a block, from the first row up to the end.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(CsvBlock block, int first, int end)
    {
        for (int row = AddPlainNumbers(block, first, end); row < end && !NeedsSecondPass;)
        {
            ReadOnlySpan<char> cell = CsvCell.Content(block.Written(row, field));
            if (_text is not null)
            {
                _text.Add(cell);
                row++;
            }
            else
            {
                AddOther(cell);
                row = AddPlainNumbers(block, row + 1, end);
            }
        }
    }

    /// <summary>Plain numbers, or text whose type is still to be decided.</summary>
    public Column Build(string name)
    {
        if (_text is not null)
        {
            // A marker is looked for once for each level, and not for each cell.
            CategoricalColumn text = _text.BuildRaw(name);
            return Array.Exists(text.Levels, level => missing.Contains(level))
                ? text.Without(level => missing.Contains(level))
                : text;
        }

        double[] numbers = _count == _numbers.Length ? _numbers : _numbers[.._count];
        if (_zeros is not null)
        {
            Array.Resize(ref _zeros, _count);
        }

        return new NumericColumn(name, numbers) { Zeros = _zeros };
    }

    // It gives the first row that needs more care. Once the column is text the array is empty, so there is no room.
    [MethodImpl(Lanes.Hot)]
    private int AddPlainNumbers(CsvBlock block, int first, int end)
    {
        Span<double> room = _numbers.AsSpan(Math.Min(_count, _numbers.Length));
        room = room[..Math.Min(room.Length, end - first)];
        int count = 0;
        for (; count < room.Length; count++)
        {
            ReadOnlySpan<char> written = block.Written(first + count, field);
            ReadOnlySpan<char> cell = written is [<= '"', ..] ? CsvCell.Content(written) : written;
            if (!NumberText.TryParsePlain(cell, separator, out room[count]))
            {
                break;
            }

            if (PaddingZeros.MayBeIn(cell))
            {
                KeepZeros(_count + count, cell);
            }
        }

        missing.Blank(room[..count]);
        _count += count;
        _hasNumber |= count > 0;
        return first + count;
    }

    [MethodImpl(Lanes.Hot | MethodImplOptions.NoInlining)]
    private void KeepZeros(int row, ReadOnlySpan<char> cell)
    {
        if (PaddingZeros.Of(cell, separator) is byte zeros and > 0)
        {
            if (_zeros is null || row >= _zeros.Length)
            {
                Array.Resize(ref _zeros, _numbers.Length);
            }

            _zeros[row] = zeros;
        }
    }

    private void AddOther(ReadOnlySpan<char> cell)
    {
        if (missing.Contains(cell))
        {
            Append(double.NaN);
        }
        else if (NumberText.TryParsePlain(cell, separator, out double number))
        {
            Append(number);
            KeepZeros(_count - 1, cell);
            _hasNumber = true;
        }
        else if (_hasNumber)
        {
            NeedsSecondPass = true;
            _numbers = [];
        }
        else
        {
            // All the cells so far were missing, so nothing is lost.
            StartAsText();
            for (int row = 0; row < _count; row++)
            {
                _text!.AddMissing();
            }

            _text!.Add(cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(double number)
    {
        if (_count == _numbers.Length)
        {
            Grow();
        }

        _numbers[_count++] = number;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        double[] larger = Arrays.Uninitialized<double>(Math.Max(capacity, _count + (_count / 2) + 1));
        _numbers.CopyTo(larger, 0);
        _numbers = larger;
    }
}
