using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Each unit's nearest neighbour in its own arm, from which a conditional variance is estimated.</summary>
internal static class OwnArmNeighbors
{
    /// <summary>Writes, at each unit of the arm, a nearest other unit of its stratum, or −1.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Find(SortedArm arm, TieRule ties, int[] nearest)
    {
        for (int index = 0; index < arm.StratumCount; index++)
        {
            Run stratum = arm.Stratum(index);
            int start = stratum.Start;
            while (start < stratum.End)
            {
                Run equal = arm.TiesFrom(start, stratum.End, ties);
                if (equal.Length > 1)
                {
                    JoinInCycle(equal.Of(arm.Units), nearest);
                }
                else
                {
                    nearest[arm.Units[start]] = stratum.Length == 1 ? -1 : NearerSide(arm, start, stratum, ties);
                }

                start = equal.End;
            }
        }
    }

    private static void JoinInCycle(ReadOnlySpan<int> units, int[] nearest)
    {
        int previous = units[^1];
        foreach (int unit in units)
        {
            nearest[previous] = unit;
            previous = unit;
        }
    }

    /// <summary>The unit just below the position, unless the one just above is nearer.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int NearerSide(SortedArm arm, int position, Run stratum, TieRule ties)
    {
        double score = arm.Scores[position];
        double downwards = position > stratum.Start ? score - arm.Scores[position - 1] : double.PositiveInfinity;
        double upwards = position < stratum.End - 1 ? arm.Scores[position + 1] - score : double.PositiveInfinity;
        return arm.Units[downwards <= ties.Reach(upwards, Math.Abs(score)) ? position - 1 : position + 1];
    }
}
