using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The consecutive positions from <paramref name="Start"/> up to, but not including, the end.</summary>
internal readonly record struct Run(int Start, int End)
{
    public int Length
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => End - Start;
    }
}
