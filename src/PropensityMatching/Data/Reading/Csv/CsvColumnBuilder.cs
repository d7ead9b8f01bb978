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

    /// <summary>Adds this column's cell of the current row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(CsvRows row)
    {
        // Once the column is text the array is empty, so one test covers that too.
        if (_count < _numbers.Length && NumberText.TryParsePlain(row[field], separator, out double number))
        {
            _numbers[_count++] = missing.Contains(number) ? double.NaN : number;
            _hasNumber = true;
        }
        else if (!NeedsSecondPass)
        {
            AddSlowly(row.Cleaned(field));
        }
    }

    /// <summary>Plain numbers, or text whose type is still to be decided.</summary>
    public Column Build(string name)
    {
        if (_text is not null)
        {
            return _text.BuildRaw(name);
        }

        Array.Resize(ref _numbers, _count);
        return new NumericColumn(name, _numbers);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSlowly(ReadOnlySpan<char> cell)
    {
        bool isMissing = missing.Contains(cell);
        if (_text is not null)
        {
            _text.Add(isMissing ? [] : cell);
        }
        else if (isMissing)
        {
            Append(double.NaN);
        }
        else if (NumberText.TryParsePlain(cell, separator, out double number))
        {
            Append(number);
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

    private void Append(double number)
    {
        if (_count == _numbers.Length)
        {
            double[] larger = Arrays.Uninitialized<double>(Math.Max(capacity, _count + (_count / 2) + 1));
            _numbers.CopyTo(larger, 0);
            _numbers = larger;
        }

        _numbers[_count++] = number;
    }
}
