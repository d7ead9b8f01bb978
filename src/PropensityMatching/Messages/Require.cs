using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The argument checks that the settings share. Each returns its argument.</summary>
internal static class Require
{
    public static T NotNull<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);

    public static string Column(string column, [CallerArgumentExpression(nameof(column))] string name = "")
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(column, name);
        return column;
    }

    public static string[] Columns(
        IEnumerable<string> columns,
        [CallerArgumentExpression(nameof(columns))] string name = ""
    ) => Some([.. NotNull(columns, name).Select(column => Column(column, name))], name);

    /// <summary>A copy of a list that has items, none of them null.</summary>
    public static T[] Some<T>(T[] items, [CallerArgumentExpression(nameof(items))] string name = "") =>
        NotNull(items, name).Length > 0 && Array.TrueForAll(items, item => item is not null)
            ? [.. items]
            : throw new ArgumentException("Give at least one, and no null.", name);

    public static int Between(
        int value,
        int lowest,
        int highest,
        [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= lowest && value <= highest
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"Must be from {lowest} to {Phrases.Count(highest)}.");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value > 0 && double.IsFinite(value), value, "a finite number above 0", name);

    public static double Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(value is > 0 and < 1, value, "above 0 and below 1", name);

    public static double That(
        bool holds,
        double value,
        string range,
        [CallerArgumentExpression(nameof(value))] string name = "") =>
        holds ? value : throw new ArgumentOutOfRangeException(name, $"Must be {range}, but is {Phrases.Exact(value)}.");

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name,
                value,
                $"Must be one of {string.Join(", ", Enum.GetNames<T>())}.");
}
