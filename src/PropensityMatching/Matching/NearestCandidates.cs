using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The points that may yet be among one recipient's matches. A heap of the M smallest squared distances so far, with a
/// point counted once for each of its donors, gives a bound that only falls. Every point offered within the bound is
/// kept, and the tie rule is applied once the M-th distance is known, so the order of the offers does not matter.
/// </summary>
internal sealed class NearestCandidates(DistinctPoints donors, int count, double caliper, TieRule ties)
{
    private readonly double _squaredCaliperBound = ties.SquaredReachBound(caliper * caliper, magnitude: 0);
    private readonly double[] _heap = new double[Math.Min(count, donors.Units.Length) + 1];
    private Candidate[] _candidates = new Candidate[64];
    private int _candidateCount;
    private int _heapSize;
    private double _magnitude;

    /// <summary>No point at a larger squared distance can be a match.</summary>
    public double Bound { get; private set; }

    /// <summary>Starts on a recipient, given its largest absolute coordinate and the donors in its stratum.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Reset(double magnitude, int donorCount)
    {
        _magnitude = magnitude;
        _candidateCount = 0;
        _heapSize = Math.Min(count, donorCount);
        Bound = _squaredCaliperBound;
        for (int slot = 0; slot < _heapSize; slot++)
        {
            _heap[slot] = double.PositiveInfinity;
        }

        // A sibling that never wins spares the heap a test at its last node.
        _heap[_heapSize] = double.NegativeInfinity;
    }

    [MethodImpl(Lanes.Inline)]
    public void Offer(int point, double squaredDistance)
    {
        if (_candidateCount == _candidates.Length)
        {
            Array.Resize(ref _candidates, 2 * _candidateCount);
        }

        Run positions = donors.PositionsOf(point);
        _candidates[_candidateCount++] = new Candidate(squaredDistance, positions);
        for (int copies = positions.Length; copies > 0 && squaredDistance < _heap[0]; copies--)
        {
            ReplaceLargest(squaredDistance);
        }

        Bound = Lanes.Min(_squaredCaliperBound, ties.SquaredReachBound(_heap[0], _magnitude));
    }

    /// <summary>Appends the recipient's matches to the list.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AppendMatches(List<DonorGroup> groups)
    {
        double reach = Lanes.Min(caliper, ties.Reach(Math.Sqrt(_heap[0]), _magnitude));
        Span<Candidate> candidates = _candidates.AsSpan(0, _candidateCount);

        // Every candidate is copied and only a match is kept, which spares a branch that cannot be predicted.
        int kept = 0;
        foreach (Candidate candidate in candidates)
        {
            candidates[kept] = candidate;
            kept += Math.Sqrt(candidate.SquaredDistance) <= reach ? 1 : 0;
        }

        int donorCount = 0;
        foreach (Candidate match in candidates[..kept])
        {
            donorCount += match.Positions.Length;
            groups.Add(new DonorGroup(match.Positions, donorCount));
        }
    }

    /// <summary>Puts the value at the top of the heap, and lets it sink below every larger one.</summary>
    [MethodImpl(Lanes.Inline)]
    private void ReplaceLargest(double value)
    {
        double[] heap = _heap;
        int slot = 0;
        for (int child = 1; child < _heapSize; child = (2 * slot) + 1)
        {
            child += heap[child + 1] > heap[child] ? 1 : 0;
            if (heap[child] <= value)
            {
                break;
            }

            heap[slot] = heap[child];
            slot = child;
        }

        heap[slot] = value;
    }

    private readonly record struct Candidate(double SquaredDistance, Run Positions);
}
