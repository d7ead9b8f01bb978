using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Collects one column of a file as numbers until a cell is not a plain number. The earlier numbers' spelling is gone
/// by then, so the column asks for a second pass as text. Clean numeric files never pay for strings.
/// </summary>
internal sealed class CsvColumnBuilder(int field, int capacity, char separator, MissingMarkers missing)
{
    private double[] _numbers = [];
    private int _count;
    private bool _hasNumber;
    private TextColumnBuilder? _text;

    public bool NeedsSecondPass { get; private set; }

    /// <summary>Forgets any cells, and takes all further ones as text.</summary>
    public void StartAsText()
    {
        _text = new TextColumnBuilder(capacity);
        _numbers = [];
        NeedsSecondPass = false;
    }

    /// <summary>Adds this column's cells of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(CsvBlock block)
    {
        for (int row = 0; row < block.RowCount && !NeedsSecondPass; row++)
        {
            ReadOnlySpan<char> cell = CsvCell.Content(block.Written(row, field));
            if (_text is not null)
            {
                _text.Add(cell);
            }
            else if (NumberText.TryParsePlain(cell, separator, out double number))
            {
                Append(missing.Contains(number) ? double.NaN : number);
                _hasNumber = true;
            }
            else
            {
                AddOther(cell);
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

        return new NumericColumn(name, _count == _numbers.Length ? _numbers : _numbers[.._count]);
    }

    private void AddOther(ReadOnlySpan<char> cell)
    {
        if (missing.Contains(cell))
        {
            Append(double.NaN);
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

    private void Grow()
    {
        double[] larger = Arrays.Uninitialized<double>(Math.Max(capacity, _count + (_count / 2) + 1));
        _numbers.CopyTo(larger, 0);
        _numbers = larger;
    }
}
