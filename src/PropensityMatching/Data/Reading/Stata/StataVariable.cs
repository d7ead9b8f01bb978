namespace PropensityMatching;

/// <summary>One variable of a Stata file: its description, and its cells as they are read.</summary>
internal sealed class StataVariable(StataType type, int width, StataRelease release)
{
    private const double MillisecondsPerDay = 1000 * StoredNumbers.SecondsPerDay;
    private const int SpecialMissingValues = 26;

    // The missing values are the largest of each type. For floating point they start at 2^127 and 2^1023.
    private static readonly float MissingSingle = float.ScaleB(1, 127);
    private static readonly double MissingDouble = double.ScaleB(1, 1023);

    private readonly long _missingWhole =
        (1L << ((8 * Math.Min(width, 4)) - 1)) - 1 - (release.HasSpecialMissing ? SpecialMissingValues : 0);

    private double[] _numbers = [];
    private long[] _pointers = [];
    private TextColumnBuilder? _text;

    public int Width => width;

    public string Name { get; set; } = "";

    public string Format { get; set; } = "";

    /// <summary>The name of its set of value labels.</summary>
    public string LabelSet { get; set; } = "";

    public string Label { get; set; } = "";

    public void Allocate(int rows)
    {
        if (type == StataType.Text)
        {
            _text = new TextColumnBuilder(rows);
        }
        else if (type == StataType.LongText)
        {
            _pointers = new long[rows];
        }
        else
        {
            _numbers = Arrays.Uninitialized<double>(rows);
        }
    }

    public void Read(int row, ReadOnlySpan<byte> field, BinaryInput input)
    {
        if (type == StataType.Text)
        {
            _text!.Add(input.Text(field));
        }
        else if (type == StataType.LongText)
        {
            _pointers[row] = BitConverter.ToInt64(field);
        }
        else
        {
            _numbers[row] = ToNumber(input.Unsigned(field));
        }
    }

    /// <summary>Looks up the long strings that the rows point to. False if one is not there.</summary>
    public bool TryResolve(Dictionary<long, string> longStrings, BinaryInput input)
    {
        // R's haven divides the pointers of release 119 as those of 118.
        return type != StataType.LongText
            || TryResolve(longStrings, input, release.LongStringVariable)
            || (release.Number == 119 && TryResolve(longStrings, input, new StataRelease(118).LongStringVariable));
    }

    public Column Build(Dictionary<double, string>? valueLabels)
    {
        if (_text is not null)
        {
            return TextInterpreter.AsFlagsOrText(_text.Build(Name));
        }

        double[] values = type == StataType.Single
            ? Array.ConvertAll(_numbers, value => DotNetValues.Widen((float)value))
            : _numbers;
        return Format.TrimStart('%', '-') switch
        {
            ['d', ..] or ['t', 'd', ..] => StoredNumbers.AsTimes(Name, values, NumberKind.Date, 1),
            ['t', 'c', ..] => StoredNumbers.AsTimes(Name, values, NumberKind.Date, MillisecondsPerDay),
            ['t', 'C', ..] =>
                StoredNumbers.AsTimes(Name, LeapSeconds.Remove(values), NumberKind.Date, MillisecondsPerDay),
            _ => StoredNumbers.WithLabels(Name, values, valueLabels),
        };
    }

    private bool TryResolve(Dictionary<long, string> longStrings, BinaryInput input, int variableWidth)
    {
        _text = new TextColumnBuilder(_pointers.Length);
        foreach (long pointer in _pointers)
        {
            ReadOnlySpan<byte> bytes = BitConverter.GetBytes(pointer);
            long variable = input.Unsigned(bytes[..variableWidth]);
            long row = input.Unsigned(bytes[variableWidth..]);
            if (!longStrings.TryGetValue(StataReader.LongStringKey(variable, row), out string? cell))
            {
                return false;
            }

            _text.Add(cell);
        }

        return true;
    }

    private double ToNumber(long bits)
    {
        if (type == StataType.Whole)
        {
            // Shifting up and back extends the sign.
            int spare = 64 - (8 * width);
            long whole = bits << spare >> spare;
            return whole < _missingWhole ? whole : double.NaN;
        }

        bool isSingle = type == StataType.Single;
        double value = isSingle ? BitConverter.Int32BitsToSingle((int)bits) : BitConverter.Int64BitsToDouble(bits);
        return value < (isSingle ? MissingSingle : MissingDouble) ? value : double.NaN;
    }
}
