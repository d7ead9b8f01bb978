using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The consecutive positions from <paramref name="Start"/> up to, but not including, the end.</summary>
internal readonly record struct Run(int Start, int End)
{
    public int Length
    {
        [MethodImpl(Lanes.Inline)]
        get => End - Start;
    }

    /// <summary>The array's elements at these positions.</summary>
    [MethodImpl(Lanes.Inline)]
    public Span<T> Of<T>(T[] array) => array.AsSpan(Start, Length);
}
