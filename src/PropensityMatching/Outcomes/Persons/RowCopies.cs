using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PropensityMatching;

/// <summary>
/// How often each pattern of values occurs in some columns. Where the patterns are many, it counts those with the least
/// hashes, which is a fair sample of them in any order of the rows.
/// </summary>
internal sealed class RowCopies(int rowCount) : IDisposable
{
    private const int MostPatterns = 4096;
    private const int MostCopiesTested = 100;

    // By chance, so many counts have a common factor once in 65,000 times.
    private const int FewestPatternsWithFactor = 16;

    // The square root of a Poisson count has the standard deviation 1/2, so this is 3.5 of them.
    private const double RootMargin = 1.75;

    // Held as doubles, which are what later steps ask the workspace for.
    private readonly double[] _scratch = Arrays.Zeroed<double>(rowCount);

    private Span<ulong> Hashes => MemoryMarshal.Cast<double, ulong>(_scratch.AsSpan());

    public void Dispose() => Arrays.Return(_scratch);

    /// <summary>Adds a column to the pattern.</summary>
    [MethodImpl(Lanes.Hot)]
    public RowCopies With(Column column)
    {
        Span<ulong> hashes = Hashes;
        if (column is NumericColumn { Kind: not NumberKind.Quoted, Values: double[] values })
        {
            for (int row = 0; row < hashes.Length; row++)
            {
                hashes[row] = Next(hashes[row], BitConverter.DoubleToUInt64Bits(values[row]));
            }
        }
        else if (column is NumericColumn or CategoricalColumn)
        {
            int[] codes = column.AsCategories().Codes;
            for (int row = 0; row < hashes.Length; row++)
            {
                hashes[row] = Next(hashes[row], (uint)codes[row]);
            }
        }

        return this;
    }

    /// <summary>The number of rows that have each pattern, or each of a sample of the patterns.</summary>
    [MethodImpl(Lanes.Hot)]
    public int[] Counts()
    {
        Dictionary<ulong, int> counts = [];
        ulong limit = ulong.MaxValue;
        foreach (ulong hash in Hashes)
        {
            if (hash <= limit && ++CollectionsMarshal.GetValueRefOrAddDefault(counts, hash, out _) == 1
                && counts.Count > MostPatterns)
            {
                limit /= 4;
                Remove(counts, above: limit);
            }
        }

        return [.. counts.Values];
    }

    /// <summary>The number of times that the whole table is repeated, if it plainly is.</summary>
    public static int? CommonFactor(int[] counts)
    {
        static int Divisor(int first, int second) => second == 0 ? first : Divisor(second, first % second);
        return counts.Length >= FewestPatternsWithFactor && counts.Aggregate(Divisor) is int factor and > 1
            ? factor
            : null;
    }

    /// <summary>
    /// A number of copies that too many patterns have. However coarse they are, independent rows give each pattern a
    /// Poisson count. The numbers fₖ of patterns with k rows then have k fₖ² ≤ (k + 1) fₖ₋₁ fₖ₊₁ in expectation, by
    /// Cauchy and Schwarz.
    /// </summary>
    public static int? TooCommon(int[] counts)
    {
        int[] patterns = new int[MostCopiesTested + 2];
        foreach (int count in counts.Where(count => count < patterns.Length))
        {
            patterns[count]++;
        }

        double Least(int copies) => Math.Pow(Math.Max(0, Math.Sqrt(patterns[copies]) - RootMargin), 2);
        double Most(int copies) => Math.Pow(Math.Sqrt(patterns[copies]) + RootMargin, 2);
        bool IsTooCommon(int k) => k * Least(k) * Least(k) > (k + 1) * Most(k - 1) * Most(k + 1);
        return Enumerable.Range(2, MostCopiesTested - 1).Where(IsTooCommon).Cast<int?>().FirstOrDefault();
    }

    [MethodImpl(Lanes.Inline)]
    private static ulong Next(ulong hash, ulong bits)
    {
        ulong sum = hash + bits + 1;
        return (sum ^ (sum >> 32)) * 0x9E3779B97F4A7C15;
    }

    private static void Remove(Dictionary<ulong, int> counts, ulong above)
    {
        foreach (ulong hash in counts.Keys)
        {
            if (hash > above)
            {
                counts.Remove(hash);
            }
        }
    }
}
