using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Finds the distinct values of a long column that has few, such as times in days, without sorting it.
/// </summary>
internal static class DistinctValues
{
    private const int SlotBits = 16;
    private const int MostValues = 1 << (SlotBits - 1);

    /// <summary>Writes each row's place among the distinct values, and returns those; null if they are many.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double[]? Number(double[] values, int[] places)
    {
        if (values.Length < 2 * MostValues)
        {
            return null;
        }

        // A hash table, at most half full. A slot holds a place in the distinct values counted from 1, or 0 if empty.
        int[] slots = new int[1 << SlotBits];
        double[] distinct = new double[MostValues];
        int count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            double value = values[row];
            int slot = FirstSlot(value);
            while (slots[slot] != 0 && distinct[slots[slot] - 1] != value)
            {
                slot = (slot + 1) & (slots.Length - 1);
            }

            if (slots[slot] == 0)
            {
                if (count == MostValues)
                {
                    return null;
                }

                distinct[count++] = value;
                slots[slot] = count;
            }

            places[row] = slots[slot] - 1;
        }

        return distinct[..count];
    }

    /// <summary>Fibonacci hashing, under which whole numbers in a short range do not collide at all.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int FirstSlot(double value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        long whole = (long)value;
        ulong key = whole == value ? (ulong)whole : bits ^ (bits >> 32);
        return (int)((key * 0x9E3779B97F4A7C15) >> (64 - SlotBits));
    }
}
