using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// A SplitMix64 generator whose draws depend only on a seed and a stream number, on every runtime and thread count.
/// Replicate b uses stream b; other uses take the negative numbers named here.
/// </summary>
internal struct RandomStream(int seed, long stream)
{
    public const long PairTies = -1;
    public const long PairOrder = -2;
    public const long Imputation = -3;

    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix((ulong)seed + Increment) + ((ulong)stream * 0xD1342543DE82EF95));

    [MethodImpl(Lanes.Inline)]
    public ulong NextBits()
    {
        _state += Increment;
        return Mix(_state);
    }

    /// <summary>A uniform draw from [0, 1).</summary>
    [MethodImpl(Lanes.Inline)]
    public double NextUniform() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>A uniform draw from 0 to <paramref name="count"/> − 1.</summary>
    [MethodImpl(Lanes.Inline)]
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>A standard normal draw, by the Box–Muller transform.</summary>
    public double NextNormal() => Math.Sqrt(-2 * Math.Log(1 - NextUniform())) * Math.Cos(2 * Math.PI * NextUniform());

    /// <summary>Puts the items in a uniformly random order.</summary>
    public void Shuffle(Span<int> items)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = NextIndex(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    /// <summary>A one-to-one scramble, in which each bit of the input changes about half of the output.</summary>
    [MethodImpl(Lanes.Inline)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
