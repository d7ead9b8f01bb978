using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Optimal matching without replacement when calipers on covariates forbid some pairs, so that the best pairs need not
/// be in order on the line. It is the Hungarian method, with Dijkstra's search for each augmenting path. A slot is one
/// place for a donor at a recipient, and leaving it empty costs more than any pairs can, so the most are made.
/// </summary>
/// <remarks>
/// The prices keep distance − slot's price + donor's price at zero or more, and at zero for every pair made. Distances
/// are whole billionths of the scores' range, so that sums are exact and rounding cannot choose among equal paths.
/// </remarks>
internal sealed class RestrictedAssignment
{
    private const long Steps = 1 << 30;
    private const int None = -1;

    private readonly PairingProblem _problem;
    private readonly CovariateCaliper[] _calipers;
    private readonly long[] _recipientPlaces;
    private readonly long[] _donorPlaces;

    // By donor: the slot that holds it, its price, and in a search its path's length and last slot.
    private readonly Slot?[] _holders;
    private readonly long[] _prices;
    private readonly long[] _lengths;
    private readonly Slot?[] _reachedFrom;
    private readonly List<int> _reached = [];
    private readonly PriorityQueue<int, long> _frontier = new();

    // The shortest whole path so far. It ends when this slot takes this free donor, or is left empty.
    private long _shortest;
    private Slot? _lastSlot;
    private int _lastDonor;

    private RestrictedAssignment(PairingProblem problem, CovariateCaliper[] calipers)
    {
        _problem = problem;
        _calipers = calipers;
        double[] scores = [.. problem.Recipients.Scores, .. problem.Donors.Scores];
        double lowest = scores.DefaultIfEmpty().Min();
        double highest = scores.DefaultIfEmpty().Max();
        double stepsPerUnit = problem.Ties.IsBelow(lowest, highest) ? Steps / (highest - lowest) : 0;
        long PlaceOf(double score) => (long)Math.Round((score - lowest) * stepsPerUnit);
        _recipientPlaces = Array.ConvertAll(problem.Recipients.Scores, PlaceOf);
        _donorPlaces = Array.ConvertAll(problem.Donors.Scores, PlaceOf);

        _holders = new Slot?[_donorPlaces.Length];
        _prices = new long[_donorPlaces.Length];
        _reachedFrom = new Slot?[_donorPlaces.Length];
        _lengths = new long[_donorPlaces.Length];
        Array.Fill(_lengths, long.MaxValue);
    }

    public static Matches Match(PairingProblem problem, CovariateCaliper[] calipers)
    {
        var assignment = new RestrictedAssignment(problem, calipers);
        for (int stratum = 0; stratum < problem.Recipients.StratumCount; stratum++)
        {
            assignment.Pair(problem.Recipients.Stratum(stratum), problem.Donors.Stratum(stratum));
        }

        var pairs = new PairList(problem);
        for (int donor = 0; donor < assignment._holders.Length; donor++)
        {
            if (assignment._holders[donor] is Slot slot)
            {
                pairs.Add(slot.Recipient, donor);
            }
        }

        return pairs.ToMatches();
    }

    private void Pair(Run recipients, Run pool)
    {
        for (int round = 0; round < Math.Min(_problem.Ratio, pool.Length); round++)
        {
            // An earlier round's slot is a step dearer to leave empty, so that equal recipients share evenly.
            long costOfEmpty = (2 * Steps * (pool.Length + 1)) - round;
            int above = pool.Start;
            for (int recipient = recipients.Start; recipient < recipients.End; recipient++)
            {
                _problem.Cancellation.ThrowIfCancellationRequested();
                while (above < pool.End && _donorPlaces[above] < _recipientPlaces[recipient])
                {
                    above++;
                }

                Add(new Slot(recipient, above, costOfEmpty), pool);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Add(Slot added, Run pool)
    {
        _shortest = long.MaxValue;
        Extend(added, 0, pool);
        while (_frontier.TryDequeue(out int donor, out long length) && length < _shortest)
        {
            if (length == _lengths[donor])
            {
                Extend(_holders[donor]!, length, pool);
            }
        }

        added.Price = _shortest;
        foreach (int donor in _reached)
        {
            long rise = Math.Max(0, _shortest - _lengths[donor]);
            _prices[donor] += rise;
            _holders[donor]!.Price += rise;
            _lengths[donor] = long.MaxValue;
        }

        _reached.Clear();
        _frontier.Clear();
        ShiftAlongPath();
    }

    /// <summary>Tries each way on from a slot that a path of the given length has robbed of its donor.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Extend(Slot slot, long length, Run pool)
    {
        long start = length - slot.Price;
        OfferEnd(start + slot.CostOfEmpty, slot, None);
        Scan(slot, start, slot.FirstDonorAbove, pool.End, step: 1);
        Scan(slot, start, slot.FirstDonorAbove - 1, pool.Start - 1, step: -1);
    }

    // Prices are never negative, so the scan can stop where distance alone makes a path too long.
    [MethodImpl(Lanes.Hot)]
    private void Scan(Slot slot, long start, int first, int limit, int step)
    {
        double score = _problem.Recipients.Scores[slot.Recipient];
        int unit = _problem.Recipients.Units[slot.Recipient];
        for (int donor = first; donor != limit; donor += step)
        {
            long unpriced = start + Math.Abs(_donorPlaces[donor] - _recipientPlaces[slot.Recipient]);
            if (unpriced >= _shortest || Math.Abs(_problem.Donors.Scores[donor] - score) > _problem.Caliper)
            {
                return;
            }

            long length = unpriced + _prices[donor];
            if (length >= _shortest || length >= _lengths[donor] || !Allows(unit, _problem.Donors.Units[donor]))
            {
                continue;
            }

            if (_holders[donor] is null)
            {
                OfferEnd(length, slot, donor);
                continue;
            }

            if (_lengths[donor] == long.MaxValue)
            {
                _reached.Add(donor);
            }

            _lengths[donor] = length;
            _reachedFrom[donor] = slot;
            _frontier.Enqueue(donor, length);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private bool Allows(int unit, int other)
    {
        foreach (CovariateCaliper caliper in _calipers)
        {
            if (!caliper.Allows(unit, other))
            {
                return false;
            }
        }

        return true;
    }

    private void OfferEnd(long length, Slot slot, int donor)
    {
        if (length < _shortest)
        {
            _shortest = length;
            _lastSlot = slot;
            _lastDonor = donor;
        }
    }

    /// <summary>From the path's end back to the new slot, each takes its new donor and gives up its old one.</summary>
    private void ShiftAlongPath()
    {
        Slot? slot = _lastSlot;
        int donor = _lastDonor;
        while (slot is not null)
        {
            int givenUp = slot.Donor;
            slot.Donor = donor;
            if (donor != None)
            {
                _holders[donor] = slot;
            }

            donor = givenUp;
            slot = givenUp == None ? null : _reachedFrom[givenUp];
        }
    }

    private sealed record Slot(int Recipient, int FirstDonorAbove, long CostOfEmpty)
    {
        public int Donor { get; set; } = None;

        public long Price { get; set; }
    }
}
