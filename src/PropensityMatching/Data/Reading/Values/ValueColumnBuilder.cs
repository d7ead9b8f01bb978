using System.Globalization;
using System.Numerics;

namespace PropensityMatching;

/// <summary>Builds a column from .NET values, whose type may change from cell to cell as in a worksheet.</summary>
/// <param name="readsText">Whether strings may spell numbers, flags, dates or missing values, as in a file.</param>
internal sealed class ValueColumnBuilder(bool readsText)
{
    private const double FirstInexactInteger = 1L << 53;

    // Cells are kept as numbers while all are of one kind, and from then on as text.
    private List<double> _numbers = [];
    private NumberKind? _kind;
    private TextColumnBuilder? _text;
    private bool _hasLabels;
    private Enum? _member;
    private Type? _unread;

    // Null until there is a time of day.
    private bool? _hasSeconds;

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
        DateTime date => Days.FormatDate(Days.Of(date)),
        TimeOnly time => time.ToString("HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
        byte[] bytes => "0x" + Convert.ToHexString(bytes),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };

    public void Add(object? cell)
    {
        object? value = DotNetValues.Unwrap(cell);
        switch (value)
        {
            case null:
                AddMissing();
                break;
            case double or int or uint or short or ushort or byte or sbyte:
                AddNumber(Convert.ToDouble(value, CultureInfo.InvariantCulture), NumberKind.Plain);
                break;
            case float single:
                AddNumber(DotNetValues.Widen(single), NumberKind.Plain);
                break;
            case long or ulong or nint or nuint or decimal or Half or Int128 or UInt128 or BigInteger:
                AddWideNumber(value);
                break;
            case DateTime date:
                AddNumber(Days.Of(date), NumberKind.Date);
                break;
            case TimeSpan duration:
                AddNumber(Days.Of(duration), NumberKind.Duration);
                break;
            case Enum member:
                _member = member;
                AddText(member.ToString());
                break;
            default:
                AddSpelled(value);
                break;
        }
    }

    public Column Build(string name)
    {
        if (_text is null)
        {
            return new NumericColumn(name, [.. _numbers], kind: _kind ?? NumberKind.Plain);
        }

        CategoricalColumn text = _text.Build(name);
        if (_unread is not null)
        {
            return new UnreadColumn(text, _unread);
        }

        // Whole minutes, such as the starts of shifts, are levels. With seconds they would be read as durations.
        text = _hasSeconds == false ? text.Respell(WithoutSeconds) : text;
        if (_member is not null)
        {
            return text.InOrderOf(DotNetValues.DeclaredNames(_member));
        }

        return readsText || !_hasLabels
            ? TextInterpreter.Interpret(text, NumberConvention.PointAssumed with { IsTyped = _hasLabels })
            : TextInterpreter.KeepAsText(text);
    }

    private static string WithoutSeconds(string cell) =>
        cell is [_, _, ':', _, _, ':', '0', '0'] ? cell[..^":00".Length] : cell;

    private void AddSpelled(object value)
    {
        _hasLabels |= value is not bool;
        if (value is TimeOnly time)
        {
            _hasSeconds = _hasSeconds == true || time.Ticks % TimeSpan.TicksPerMinute != 0;
        }

        string cell = Spell(value);
        if (DotNetValues.HasNoText(value, cell))
        {
            _unread ??= value.GetType();
        }

        AddCell(cell);
    }

    // Going through text rounds a decimal correctly, and keeps apart ids too long for a double.
    private void AddWideNumber(object value)
    {
        double number = value is long whole ? whole : double.Parse(Spell(value), CultureInfo.InvariantCulture);
        if (double.IsFinite(number) && Math.Abs(number) >= FirstInexactInteger)
        {
            AddText(Spell(value));
        }
        else
        {
            AddNumber(number, NumberKind.Plain);
        }
    }

    private void AddNumber(double number, NumberKind kind)
    {
        if (double.IsNaN(number))
        {
            AddMissing();
            return;
        }

        _kind ??= kind;
        if (_text is null && kind == _kind)
        {
            _numbers.Add(number);
        }
        else
        {
            AddText(NumericColumn.Format(number, kind));
        }
    }

    private void AddMissing()
    {
        if (_text is null)
        {
            _numbers.Add(double.NaN);
        }
        else
        {
            _text.AddMissing();
        }
    }

    private void AddCell(string cell)
    {
        if (cell.Length == 0 || (readsText && MissingMarkers.Standard.Contains(cell)))
        {
            AddMissing();
        }
        else
        {
            AddText(cell);
        }
    }

    private void AddText(string cell)
    {
        if (_text is null)
        {
            _text = new TextColumnBuilder(_numbers.Count);
            _numbers.ForEach(number => AddNumber(number, _kind ?? NumberKind.Plain));
            _numbers = [];
        }

        _text.Add(cell);
    }
}
