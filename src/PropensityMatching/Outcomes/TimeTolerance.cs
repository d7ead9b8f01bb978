using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The one rule for when two times are the same, whether they are exits, entries or a horizon. Times that come from
/// arithmetic, such as days over 365.25, differ in their last digits though they are ties.
/// </summary>
/// <param name="Relative">The share of a time by which it may exceed another and still tie with it.</param>
/// <param name="Absolute">What may stand in place of zero, to which no relative tolerance applies.</param>
internal readonly record struct TimeTolerance(double Relative, double Absolute)
{
    public static TimeTolerance Exact => default;

    /// <summary>The default, for follow-up that ends at the given time.</summary>
    public static TimeTolerance UpTo(double lastTime) => new(1e-9, 1e-15 * lastTime);

    [MethodImpl(Lanes.Inline)]
    public bool IsAfter(double time, double other) => time - other > (Relative * time) + Absolute;

    /// <summary>How many of the ascending times come before the given one or tie with it.</summary>
    public int CountThrough(ReadOnlySpan<double> ascending, double time) => Count(ascending, time, withTies: true);

    /// <summary>How many of the ascending times come before the given one.</summary>
    public int CountBefore(ReadOnlySpan<double> ascending, double time) => Count(ascending, time, withTies: false);

    [MethodImpl(Lanes.Hot)]
    private int Count(ReadOnlySpan<double> ascending, double time, bool withTies)
    {
        int low = 0;
        int high = ascending.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            bool counts = withTies ? !IsAfter(ascending[middle], time) : IsAfter(time, ascending[middle]);
            if (counts)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
