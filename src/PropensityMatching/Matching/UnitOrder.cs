namespace PropensityMatching;

/// <summary>
/// An order of the units that does not depend on the order of the rows. Every seeded choice starts from it, so the
/// same seed chooses the same units however the file is sorted. The ranks are found only if a choice needs them.
/// </summary>
/// <param name="rankUnits">Gives each unit's rank. Units with equal ranks must be interchangeable.</param>
internal sealed class UnitOrder(Func<int[]> rankUnits)
{
    private readonly Lazy<double[]> _ranks = new(() => Array.ConvertAll(rankUnits(), rank => (double)rank));

    /// <summary>Sorts the units by rank. The keys are scratch space of the same length.</summary>
    public void Sort(Span<int> units, Span<double> keys) => Sorting.Sort(_ranks.Value, units, keys);

    /// <summary>The same strata, numbered in the order in which their first units come.</summary>
    public int[] Renumber(int[] strata)
    {
        int[] numbers = new int[strata.DefaultIfEmpty().Max() + 1];
        Array.Fill(numbers, -1);
        int count = 0;
        foreach (int unit in Sorting.Order(_ranks.Value))
        {
            if (numbers[strata[unit]] < 0)
            {
                numbers[strata[unit]] = count++;
            }
        }

        return Array.ConvertAll(strata, stratum => numbers[stratum]);
    }
}
