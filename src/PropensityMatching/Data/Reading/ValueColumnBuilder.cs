using System.Globalization;

namespace PropensityMatching;

/// <summary>Builds a column from .NET values, whose type may change from cell to cell as in a worksheet.</summary>
/// <param name="readsText">Whether strings may spell numbers, flags or missing values, as in a CSV file.</param>
internal sealed class ValueColumnBuilder(bool readsText)
{
    private const double FirstInexactInteger = 1L << 53;

    private List<double> _numbers = [];
    private TextColumnBuilder? _text;
    private bool _hasLabels;

    public static Column Build<T>(string name, IEnumerable<T> values, bool readsText)
    {
        var builder = new ValueColumnBuilder(readsText);
        foreach (T value in values)
        {
            builder.Add(value);
        }

        return builder.Build(name);
    }

    public static string Spell(object? value) => value switch
    {
        DateTime { TimeOfDay.Ticks: 0 } date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime or DateOnly or DateTimeOffset => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        byte[] bytes => "0x" + Convert.ToHexString(bytes),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };

    public void Add(object? value)
    {
        switch (value)
        {
            case null or DBNull:
                AddNumber(double.NaN);
                break;
            case double or float or int or uint or short or ushort or byte or sbyte:
                AddNumber(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            case long or ulong or decimal or Half or Int128 or UInt128 or System.Numerics.BigInteger:
                AddWideNumber(value);
                break;
            default:
                _hasLabels |= value is not bool;
                AddText(Spell(value));
                break;
        }
    }

    public Column Build(string name)
    {
        if (_text is null)
        {
            return new NumericColumn(name, [.. _numbers]);
        }

        return readsText || !_hasLabels
            ? TextInterpreter.Interpret(_text.Build(name), DecimalConvention.PointAssumed)
            : TextInterpreter.KeepAsText(_text.Build(name));
    }

    // Going through text rounds a decimal correctly, and keeps apart ids too long for a double.
    private void AddWideNumber(object value)
    {
        double number = value is long whole ? whole : double.Parse(Spell(value), CultureInfo.InvariantCulture);
        if (Math.Abs(number) >= FirstInexactInteger)
        {
            AddText(Spell(value));
        }
        else
        {
            AddNumber(number);
        }
    }

    private void AddNumber(double number)
    {
        if (_text is null)
        {
            _numbers.Add(number);
        }
        else if (double.IsNaN(number))
        {
            _text.AddMissing();
        }
        else
        {
            _text.Add(NumericColumn.Format(number));
        }
    }

    private void AddText(string cell)
    {
        if (cell.Length == 0 || (readsText && MissingMarkers.Standard.Contains(cell)))
        {
            AddNumber(double.NaN);
            return;
        }

        if (_text is null)
        {
            _text = new TextColumnBuilder(_numbers.Count);
            _numbers.ForEach(AddNumber);
            _numbers = [];
        }

        _text.Add(cell);
    }
}
