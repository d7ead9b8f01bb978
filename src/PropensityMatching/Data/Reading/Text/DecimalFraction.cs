using System.Numerics;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Rounds m / 10^q correctly for any 64-bit m, by one multiplication (Lemire 2021). As 10^q = 5^q 2^q, it takes the
/// top 64 bits of m times a truncated reciprocal of 5^q. Those fall short of the truth by less than 2 in the last
/// place, which leaves the rounding in doubt only next to a midpoint.
/// </summary>
internal static class DecimalFraction
{
    /// <summary>The largest q for which 5^q fits in 63 bits.</summary>
    public const int MostDecimals = 27;

    // Reciprocals[q] is ⌊2^(63 + b) / 5^q⌋, where b = BitLengths[q] is the length of 5^q.
    private static readonly ulong[] Reciprocals = new ulong[MostDecimals + 1];
    private static readonly int[] BitLengths = Tabulate(Reciprocals);

    /// <summary>False, about once in 700 times, when the caller must round by other means.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRound(ulong mantissa, int decimals, out double value)
    {
        int zeros = BitOperations.LeadingZeroCount(mantissa);
        ulong product = Math.BigMul(mantissa << zeros, Reciprocals[decimals], out _);

        // The product has 63 or 64 bits, of which a double keeps 53.
        int spareBits = 10 + (int)(product >> 63);
        ulong half = 1UL << (spareBits - 1);
        ulong spare = product & ((2 * half) - 1);
        long rounded = (long)(((product >> (spareBits - 1)) + 1) >> 1);

        long exponent = spareBits + 1 - BitLengths[decimals] - zeros - decimals;
        value = rounded * BitConverter.Int64BitsToDouble((exponent + 1023) << 52);
        return decimals > 0 && spare != half && spare != half - 1;
    }

    private static int[] Tabulate(ulong[] reciprocals)
    {
        int[] lengths = new int[reciprocals.Length];
        ulong power = 1;
        for (int q = 1; q < reciprocals.Length; q++)
        {
            power *= 5;
            lengths[q] = BitOperations.Log2(power) + 1;
            reciprocals[q] = (ulong)((UInt128.One << (63 + lengths[q])) / power);
        }

        return lengths;
    }
}
