using System.Buffers;
using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Stable sorting of finite doubles, by a most-significant-digit radix sort whose digits fit the range of the keys.
/// Two passes sort a smooth distribution of any size, and a run of equal keys costs one look.
/// </summary>
internal static class Sorting
{
    private const int InsertionLimit = 24;
    private const int CachedLength = 1 << 16;
    private const int StreamingBuckets = 1 << 10;

    // Buckets of equal width suit most data, but could peel off keys spread over many magnitudes a few at a time.
    private const int EqualWidthLevels = 3;

    /// <summary>The indexes of the values in ascending order of value; equal values keep their order.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int[] Order(ReadOnlySpan<double> values)
    {
        int[] order = Arrays.Uninitialized<int>(values.Length);
        for (int index = 0; index < order.Length; index++)
        {
            order[index] = index;
        }

        double[] keys = Borrow<double>(values.Length);
        Sort(values, order, keys.AsSpan(0, values.Length));
        Release(keys);
        return order;
    }

    /// <summary>
    /// Puts <paramref name="items"/>, which are indexes of the values, in ascending order of value, and writes their
    /// values to <paramref name="keys"/>. Items with equal values keep their order.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Sort(ReadOnlySpan<double> values, Span<int> items, Span<double> keys)
    {
        for (int index = 0; index < items.Length; index++)
        {
            keys[index] = values[items[index]];
            if (!double.IsFinite(keys[index]))
            {
                throw new ArgumentException("Every value to be sorted must be finite.", nameof(values));
            }
        }

        if (keys.Length <= InsertionLimit)
        {
            InsertionSort(keys, items);
        }
        else
        {
            Distribute(values, items, keys, level: 0);
        }
    }

    /// <summary>Moves the keys and their items into buckets, by a counting sort, and then sorts each bucket.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Distribute(ReadOnlySpan<double> values, Span<int> items, Span<double> keys, int level)
    {
        Vectors.Range(keys, out double lowest, out double highest);
        if (lowest == highest)
        {
            return;
        }

        // In cache, a bucket for each key leaves little to do. Beyond it, few buckets keep the writes sequential.
        int bucketCount = keys.Length <= CachedLength ? keys.Length : StreamingBuckets;
        var buckets = new SortBuckets(lowest, highest, bucketCount, level < EqualWidthLevels);
        int[] borrowed = Borrow<int>(bucketCount);
        Span<int> cursors = borrowed.AsSpan(0, bucketCount);
        cursors.Clear();
        foreach (double key in keys)
        {
            cursors[buckets.Of(key)]++;
        }

        // Each bucket's count becomes its start, and moves on to its end as the bucket fills.
        int total = 0;
        foreach (ref int cursor in cursors)
        {
            int count = cursor;
            cursor = total;
            total += count;
        }

        // The first level can read the values again in sequence, which saves the largest copy of all.
        int[] oldItems = Borrow<int>(keys.Length);
        double[] oldKeys = Borrow<double>(level == 0 ? 0 : keys.Length);
        items.CopyTo(oldItems);
        keys[..(level == 0 ? 0 : keys.Length)].CopyTo(oldKeys);
        for (int index = 0; index < keys.Length; index++)
        {
            int item = oldItems[index];
            double key = level == 0 ? values[item] : oldKeys[index];
            int target = cursors[buckets.Of(key)]++;
            keys[target] = key;
            items[target] = item;
        }

        Release(oldItems);
        Release(oldKeys);
        SortEachBucket(values, items, keys, cursors, level);
        Release(borrowed);
    }

    // Neighbouring small buckets share one insertion sort, in which no key leaves its bucket.
    [MethodImpl(Lanes.Hot)]
    private static void SortEachBucket(
        ReadOnlySpan<double> values, Span<int> items, Span<double> keys, ReadOnlySpan<int> ends, int level)
    {
        int sorted = 0;
        int start = 0;
        foreach (int end in ends)
        {
            if (end - start > InsertionLimit)
            {
                InsertionSort(keys[sorted..start], items[sorted..start]);
                Distribute(values, items[start..end], keys[start..end], level + 1);
                sorted = end;
            }

            start = end;
        }

        InsertionSort(keys[sorted..], items[sorted..]);
    }

    [MethodImpl(Lanes.Hot)]
    private static void InsertionSort(Span<double> keys, Span<int> items)
    {
        for (int next = 1; next < keys.Length; next++)
        {
            double key = keys[next];
            if (key < keys[next - 1])
            {
                int item = items[next];
                int slot = next;
                do
                {
                    keys[slot] = keys[slot - 1];
                    items[slot] = items[slot - 1];
                    slot--;
                }
                while (slot > 0 && key < keys[slot - 1]);

                keys[slot] = key;
                items[slot] = item;
            }
        }
    }

    // The pool spares replicate loops their garbage, but would round a huge buffer up and then hold on to it.
    private static T[] Borrow<T>(int length)
        where T : unmanaged =>
        length <= CachedLength ? ArrayPool<T>.Shared.Rent(length) : Arrays.Uninitialized<T>(length);

    private static void Release<T>(T[] buffer)
        where T : unmanaged
    {
        if (buffer.Length <= CachedLength)
        {
            ArrayPool<T>.Shared.Return(buffer);
        }
        else
        {
            Arrays.Return(buffer);
        }
    }
}
