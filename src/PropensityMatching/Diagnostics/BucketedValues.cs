using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// A column whose rows are numbered by buckets of rising value, which is most of a sort for far less.
/// </summary>
internal sealed class BucketedValues
{
    private const int MostBuckets = 1 << 13;

    [MethodImpl(Lanes.Hot)]
    public BucketedValues(double[] values)
    {
        Values = values;
        Vectors.Range(values, out double lowest, out double highest);
        Count = Math.Clamp(values.Length / 8, 2, MostBuckets);
        ushort[] bucketOfRow = Arrays.Zeroed<ushort>(values.Length);
        if (lowest < highest)
        {
            var buckets = new SortBuckets(lowest, highest, Count, preferEqualWidth: true);
            for (int row = 0; row < values.Length; row++)
            {
                bucketOfRow[row] = (ushort)buckets.Of(values[row]);
            }
        }

        BucketOfRow = bucketOfRow;
    }

    public double[] Values { get; }

    public int Count { get; }

    public ushort[] BucketOfRow { get; }
}
