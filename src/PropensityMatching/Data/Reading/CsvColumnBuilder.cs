using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Collects one column of a file as numbers until a cell is not a plain number. The earlier numbers' spelling is gone
/// by then, so the column asks for a second pass as text. Clean numeric files never pay for strings.
/// </summary>
internal sealed class CsvColumnBuilder(int capacity, DecimalConvention decimals, MissingMarkers missing)
{
    private readonly char _separator = decimals.Separator;
    private double[] _numbers = [];
    private int _count;
    private TextColumnBuilder? _text;

    public bool NeedsSecondPass { get; private set; }

    /// <summary>Forgets any cells, and takes all further ones as text.</summary>
    public void StartAsText()
    {
        _text = new TextColumnBuilder(capacity);
        _numbers = [];
        NeedsSecondPass = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<char> cell)
    {
        // Once the column is text the array is empty, so one test covers that too.
        if (_count < _numbers.Length && NumberText.TryParsePlain(cell, _separator, out double number))
        {
            _numbers[_count++] = missing.Contains(number) ? double.NaN : number;
        }
        else if (!NeedsSecondPass)
        {
            AddSlowly(CsvSample.Clean(cell));
        }
    }

    public Column Build(string name, bool isForcedText)
    {
        if (_text is not null)
        {
            return isForcedText ? _text.Build(name) : TextInterpreter.Interpret(_text.Build(name), decimals);
        }

        Array.Resize(ref _numbers, _count);
        return new NumericColumn(name, _numbers);
    }

    private void AddSlowly(ReadOnlySpan<char> cell)
    {
        bool isMissing = missing.Contains(cell);
        double number = double.NaN;
        if (_text is null && (isMissing || NumberText.TryParsePlain(cell, _separator, out number)))
        {
            Append(number);
        }
        else if (_text is null && _count > 0)
        {
            NeedsSecondPass = true;
            _numbers = [];
        }
        else if (isMissing)
        {
            _text!.AddMissing();
        }
        else
        {
            (_text ??= new TextColumnBuilder(capacity)).Add(cell);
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
