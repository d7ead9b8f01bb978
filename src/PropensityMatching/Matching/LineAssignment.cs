using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Chooses which points of two ascending lists to pair, in linear time and memory: the most pairs within a caliper,
/// and among those the least total distance. Uncrossing two pairs lengthens neither their sum nor the longer one, so
/// the chosen points are best paired in order. An instance reuses its buffers for lists up to the given lengths.
/// </summary>
internal sealed class LineAssignment(int longestFirst, int longestSecond, double caliper, CoveringAssignment covering)
{
    private readonly double[] _firstPart = Arrays.Uninitialized<double>(longestFirst);
    private readonly double[] _secondPart = Arrays.Uninitialized<double>(longestSecond);
    private readonly int[] _firstPositions = Arrays.Uninitialized<int>(longestFirst);
    private readonly int[] _secondPositions = Arrays.Uninitialized<int>(longestSecond);

    /// <summary>
    /// The points split in two (Dulmage and Mendelsohn). One part holds the first points that some largest pairing
    /// leaves out, with the second points in their reach; every largest pairing uses all of those second points, and
    /// within the part. In the rest it uses all the first points. So each part has one side wholly paired.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Choose(
        ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<bool> firstChosen, Span<bool> secondChosen)
    {
        // Until the split, the flags mark the crowded part: the one with first points to spare.
        MarkCrowded(first, second, firstChosen, secondChosen);
        int firstCrowded = Split(first, firstChosen, _firstPart, _firstPositions);
        int secondCrowded = Split(second, secondChosen, _secondPart, _secondPositions);
        firstChosen.Fill(true);
        secondChosen.Fill(true);
        covering.DropUnused(
            _secondPart.AsSpan(0, secondCrowded),
            _firstPart.AsSpan(0, firstCrowded),
            _firstPositions.AsSpan(0, firstCrowded),
            firstChosen);
        covering.DropUnused(
            _firstPart.AsSpan(firstCrowded..first.Length),
            _secondPart.AsSpan(secondCrowded..second.Length),
            _secondPositions.AsSpan(secondCrowded..second.Length),
            secondChosen);
    }

    /// <summary>Copies the marked points and then the others, each in order, and returns the number marked.</summary>
    [MethodImpl(Lanes.Hot)]
    private static int Split(ReadOnlySpan<double> points, ReadOnlySpan<bool> marked, double[] parts, int[] positions)
    {
        int markedCount = 0;
        foreach (bool mark in marked)
        {
            markedCount += mark ? 1 : 0;
        }

        int nextMarked = 0;
        int nextOther = markedCount;
        for (int position = 0; position < points.Length; position++)
        {
            int target = marked[position] ? nextMarked++ : nextOther++;
            parts[target] = points[position];
            positions[target] = position;
        }

        return markedCount;
    }

    /// <summary>
    /// Giving each first point the lowest free second point in reach makes a largest pairing. A point left out could
    /// take the place of any whose partner it reaches, and so on; in this pairing such chains only lead downwards.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void MarkCrowded(
        ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<bool> firstMarked, Span<bool> secondMarked)
    {
        // The positions are not needed until the split, so their buffer is lent.
        int[] partners = _firstPositions;
        int free = 0;
        for (int point = 0; point < first.Length; point++)
        {
            while (free < second.Length && first[point] - second[free] > caliper)
            {
                free++;
            }

            bool inReach = free < second.Length && second[free] - first[point] <= caliper;
            partners[point] = inReach ? free : -1;
            free += inReach ? 1 : 0;
        }

        secondMarked.Clear();
        int lowestMarked = -1;
        for (int point = first.Length - 1; point >= 0; point--)
        {
            int partner = partners[point];
            bool crowded = partner < 0 || (lowestMarked >= 0 && first[lowestMarked] - second[partner] <= caliper);
            firstMarked[point] = crowded;
            if (crowded)
            {
                lowestMarked = point;
                if (partner >= 0)
                {
                    secondMarked[partner] = true;
                }
            }
        }
    }
}
