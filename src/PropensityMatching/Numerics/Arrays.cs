using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>Hands out the arrays that hold a value for each row, and takes back those that were only scratch.</summary>
internal static class Arrays
{
    // The collector makes shorter arrays in memory that it has used before, which costs less than a search.
    private const int ShortestReused = 1 << 14;

    /// <summary>An array of arbitrary contents, for a caller that writes every element before it reads any.</summary>
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[]? used = IsReused(length) ? Workspace.Shared.Take<T>(length) : null;
        return Spoilt(used ?? GC.AllocateUninitializedArray<T>(length));
    }

    public static T[] Zeroed<T>(int length)
        where T : unmanaged
    {
        T[] array = Uninitialized<T>(length);
        Array.Clear(array);
        return array;
    }

    /// <summary>Gives up an array that nothing will read again, for a later step to use.</summary>
    public static void Return<T>(T[] scratch)
        where T : unmanaged
    {
        Spoilt(scratch);
        if (IsReused(scratch.Length))
        {
            Workspace.Shared.Keep(scratch);
        }
    }

    private static bool IsReused(int length) => length >= ShortestReused;

    // All bits set is NaN, so a test fails if it reads an element too early or too late.
    private static T[] Spoilt<T>(T[] array)
        where T : unmanaged
    {
        if (SelfChecks.AreOn)
        {
            MemoryMarshal.AsBytes(array.AsSpan()).Fill(byte.MaxValue);
        }

        return array;
    }
}
