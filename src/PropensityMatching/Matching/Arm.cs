using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>The units of one treatment arm, listed stratum by stratum. Both arms have the same strata.</summary>
internal sealed class Arm
{
    private readonly int[] _stratumStarts;

    /// <summary>Lists the units whose treatment is <paramref name="arm"/>, in row order within each stratum.</summary>
    public Arm(bool[] treated, bool arm, int[]? strata)
    {
        int count = Count(treated, arm);
        Units = Arrays.Uninitialized<int>(count);
        Select(treated, arm, Units);
        _stratumStarts = strata is null ? [0, count] : GroupByStratum(Units, strata);
    }

    public int[] Units { get; }

    public int StratumCount => _stratumStarts.Length - 1;

    /// <summary>The positions in <see cref="Units"/> of a stratum, which may be empty.</summary>
    [MethodImpl(Lanes.Inline)]
    public Run Stratum(int stratum) => new(_stratumStarts[stratum], _stratumStarts[stratum + 1]);

    // Treatment is as good as random, so these two loops are written to have no branch on it.
    [MethodImpl(Lanes.Hot)]
    private static int Count(bool[] treated, bool arm)
    {
        int count = 0;
        foreach (bool value in treated)
        {
            count += value == arm ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Select(bool[] treated, bool arm, int[] units)
    {
        int position = 0;
        for (int unit = 0; position < units.Length; unit++)
        {
            units[position] = unit;
            position += treated[unit] == arm ? 1 : 0;
        }
    }

    /// <summary>Sorts the units by stratum with a counting sort, and returns where each stratum starts.</summary>
    [MethodImpl(Lanes.Hot)]
    private static int[] GroupByStratum(int[] units, int[] strata)
    {
        int highest = 0;
        foreach (int stratum in strata)
        {
            highest = Math.Max(highest, stratum);
        }

        int[] starts = new int[highest + 2];
        foreach (int unit in units)
        {
            starts[strata[unit]]++;
        }

        for (int stratum = 1; stratum < starts.Length; stratum++)
        {
            starts[stratum] += starts[stratum - 1];
        }

        // Filling each stratum from its end leaves its cursor at its start.
        int[] inRowOrder = [.. units];
        for (int position = inRowOrder.Length - 1; position >= 0; position--)
        {
            int unit = inRowOrder[position];
            int stratum = strata[unit];
            starts[stratum]--;
            units[starts[stratum]] = unit;
        }

        return starts;
    }
}
