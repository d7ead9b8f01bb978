using System.Data.SqlTypes;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;

namespace PropensityMatching;

/// <summary>What a .NET value means as a cell.</summary>
internal static class DotNetValues
{
    /// <summary>The value within a database type, null for every kind of null, and any date as a DateTime.</summary>
    public static object? Unwrap(object? cell) => cell switch
    {
        DBNull => null,
        char[] letters => new string(letters),
        DateOnly date => date.ToDateTime(TimeOnly.MinValue),
        DateTimeOffset instant => instant.UtcDateTime,
        INullable wrapped => wrapped.IsNull ? null : UnwrapSql(wrapped),
        _ => cell,
    };

    /// <summary>Whether a value, such as a list or a stream, prints only its type.</summary>
    public static bool HasNoText(object value, string printed) =>
        value is not (string or bool or IFormattable)
        && (value is Memory<byte> or ReadOnlyMemory<byte> || printed == value.GetType().ToString());

    /// <summary>The number as it was typed: 0.1f is 0.1, where a cast gives 0.10000000149.</summary>
    public static double Widen(float value)
    {
        if (!float.IsFinite(value) || float.IsInteger(value))
        {
            return value;
        }

        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, "R", CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    /// <summary>The names of the enum that a member belongs to, in the order of their declaration.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Trimming keeps every field of an enum.")]
    public static string[] DeclaredNames(Enum member)
    {
        Type type = member.GetType();
        IEnumerable<string> declared = type.GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => field.Name);
        return [.. declared.Union(Enum.GetNames(type))];
    }

    private static object UnwrapSql(INullable wrapped) => wrapped switch
    {
        SqlBoolean flag => flag.Value,
        SqlByte number => number.Value,
        SqlInt16 number => number.Value,
        SqlInt32 number => number.Value,
        SqlInt64 number => number.Value,
        SqlSingle number => number.Value,
        SqlDouble number => number.Value,
        SqlMoney number => number.Value,
        SqlDecimal number => UnwrapDecimal(number),
        SqlDateTime date => date.Value,
        SqlBinary bytes => bytes.Value,
        SqlBytes bytes => bytes.Value,
        SqlChars letters => new string(letters.Value),
        _ => wrapped,
    };

    // It has up to 38 digits, which a decimal cannot hold.
    private static object UnwrapDecimal(SqlDecimal number) => number.Scale == 0
        ? Int128.Parse(number.ToString(), CultureInfo.InvariantCulture)
        : (object)double.Parse(number.ToString(), CultureInfo.InvariantCulture);
}
