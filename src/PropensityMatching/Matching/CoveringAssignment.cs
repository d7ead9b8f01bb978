using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Pairs every required point with an optional one, within a caliper and at the least total distance, in linear time.
/// Both lists ascend, and such a pairing must exist.
/// </summary>
/// <remarks>
/// Sweep upwards, and let h be the required points passed less the optional points used. Paired in order, |h| pairs
/// span the sweep's position, so the total distance is the integral of |h|. Their required ends are the last h passed,
/// or the next −h to come, so the caliper only bounds h. The least cost so far is then convex in h, and the sweep
/// carries its slopes. Those at h ≤ 0 are the costs of offering one more optional point to what lies ahead; they grow
/// as the sweep moves, so each is held as the origin from which it is the distance. The falling slopes at h > 0 are
/// the savings from deferring one more required point; they shrink, so each is held as the position where it expires.
/// Rising slopes never affect a choice. Both lists stay sorted with changes at their ends alone.
/// </remarks>
internal sealed class CoveringAssignment(int longestFirst, int longestSecond, PairingProblem problem)
{
    // Either list may be the required one, but that is never the longer.
    private readonly double[] _expiries = Arrays.Uninitialized<double>(Math.Min(longestFirst, longestSecond));
    private readonly double[] _origins = Arrays.Uninitialized<double>(Math.Max(longestFirst, longestSecond));
    private readonly int[] _servedBelow = Arrays.Uninitialized<int>(Math.Max(longestFirst, longestSecond));
    private RandomStream _tieDraws = problem.TieDraws;

    /// <summary>Clears the flag, found through its position, of each optional point that goes unused.</summary>
    [MethodImpl(Lanes.Hot)]
    public void DropUnused(
        ReadOnlySpan<double> required, ReadOnlySpan<double> optional, ReadOnlySpan<int> positions, Span<bool> chosen)
    {
        Sweep(required, optional);
        int unserved = required.Length;
        for (int point = optional.Length - 1; point >= 0; point--)
        {
            bool used = unserved > _servedBelow[point];
            chosen[positions[point]] = used;
            unserved -= used ? 1 : 0;
        }
    }

    /// <summary>Finds, for each optional point, how many required points are best served by those below it.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Sweep(ReadOnlySpan<double> required, ReadOnlySpan<double> optional)
    {
        double[] origins = _origins;
        double[] expiries = _expiries;
        double caliper = problem.Caliper;
        TieRule ties = problem.Ties;
        ulong coins = _tieDraws.NextBits();

        // The live runs of the origins, of the expiries, and of the required points within the caliper.
        int offersStart = 0;
        int offersEnd = 0;
        int savingsStart = 0;
        int savingsEnd = 0;
        int reachStart = 0;
        int reachEnd = 0;
        int passed = 0;
        for (int point = 0; point < optional.Length; point++)
        {
            double here = optional[point];
            double room = ties.Room(Math.Abs(here));
            for (; passed < required.Length && required[passed] <= here + room; passed++)
            {
                // The point takes the cheapest offer, whose cost it would save by waiting. With none, it must wait.
                double origin = offersEnd > offersStart ? origins[--offersEnd] : double.NegativeInfinity;
                expiries[savingsEnd++] = required[passed] + (required[passed] - origin);
            }

            while (reachStart < passed && here - required[reachStart] > caliper)
            {
                reachStart++;
            }

            while (reachEnd < required.Length && required[reachEnd] - here <= caliper)
            {
                reachEnd++;
            }

            savingsStart = Math.Max(savingsStart, savingsEnd - (passed - reachStart));
            while (savingsStart < savingsEnd && expiries[savingsStart] <= here + room)
            {
                // With a saving of zero the donors below and above are equally good. A coin decides, not rounding,
                // and it falls the same way for all the optional points between two required ones.
                if (expiries[savingsStart] >= here - room && RandomStream.Mix(coins + (ulong)passed) % 2 == 0)
                {
                    break;
                }

                savingsStart++;
            }

            _servedBelow[point] = passed - (savingsEnd - savingsStart);

            // The point realises the largest saving, which offering it onwards would give up. With none, it is free.
            origins[offersEnd++] = savingsEnd > savingsStart ? here - (expiries[--savingsEnd] - here) : here;
            offersStart = Math.Max(offersStart, offersEnd - (reachEnd - passed));
        }
    }
}
