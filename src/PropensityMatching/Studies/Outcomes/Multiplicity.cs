namespace PropensityMatching;

/// <summary>P-values adjusted for their number. One that is NaN stays so, and does not count.</summary>
internal static class Multiplicity
{
    /// <summary>Holm's: the k-th least of m is multiplied by m − k + 1, and none is below an earlier one.</summary>
    public static double[] Holm(double[] pValues)
    {
        int[] ascending = Ascending(pValues);
        double[] adjusted = [.. pValues];
        double largest = 0;
        for (int rank = 0; rank < ascending.Length; rank++)
        {
            largest = Math.Max(largest, (ascending.Length - rank) * pValues[ascending[rank]]);
            adjusted[ascending[rank]] = Math.Min(1, largest);
        }

        return adjusted;
    }

    /// <summary>
    /// Benjamini and Hochberg's: the k-th least is multiplied by m / k, and none is above a later one.
    /// </summary>
    public static double[] BenjaminiHochberg(double[] pValues)
    {
        int[] ascending = Ascending(pValues);
        double[] adjusted = [.. pValues];
        double least = 1;
        for (int rank = ascending.Length - 1; rank >= 0; rank--)
        {
            least = Math.Min(least, pValues[ascending[rank]] * ascending.Length / (rank + 1));
            adjusted[ascending[rank]] = least;
        }

        return adjusted;
    }

    private static int[] Ascending(double[] pValues) =>
    [
        .. Enumerable.Range(0, pValues.Length)
            .Where(index => !double.IsNaN(pValues[index]))
            .OrderBy(index => pValues[index]),
    ];
}
