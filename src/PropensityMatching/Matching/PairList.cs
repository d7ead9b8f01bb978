using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Collects pairs in any order, by their positions in the sorted arms, and groups them by recipient.</summary>
internal sealed class PairList(PairingProblem problem)
{
    private readonly Pair[] _pairs = Arrays.Uninitialized<Pair>(
        (int)Math.Min(problem.Donors.Units.Length, (long)problem.Recipients.Units.Length * problem.Ratio));

    private readonly int[] _donorCounts = Arrays.Zeroed<int>(problem.Recipients.Units.Length);
    private int _count;

    [MethodImpl(Lanes.Inline)]
    public void Add(int recipient, int donor)
    {
        _pairs[_count++] = new Pair(recipient, donor);
        _donorCounts[recipient]++;
    }

    [MethodImpl(Lanes.Hot)]
    public Matches ToMatches()
    {
        // Each set starts empty at its place in the list of donors, and grows as they are filled in.
        Run[] sets = Arrays.Uninitialized<Run>(_donorCounts.Length);
        int start = 0;
        for (int recipient = 0; recipient < sets.Length; recipient++)
        {
            sets[recipient] = new Run(start, start);
            start += _donorCounts[recipient];
        }

        int[] donorUnits = Arrays.Uninitialized<int>(_count);
        foreach (Pair pair in _pairs.AsSpan(0, _count))
        {
            Run set = sets[pair.Recipient];
            donorUnits[set.End] = problem.Donors.Units[pair.Donor];
            sets[pair.Recipient] = new Run(set.Start, set.End + 1);
        }

        return new Matches(problem.UnitCount, problem.Recipients.Units, donorUnits, sets);
    }

    private readonly record struct Pair(int Recipient, int Donor);
}
