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

    // Where distance is not on the line, every unit has the place 0 there.
    private readonly PairPoints? _points;

    // By donor: the slot that holds it, its price, and in a search its path's length and last slot.
    private readonly Slot?[] _holders;
    private readonly long[] _prices;
    private readonly long[] _lengths;
    private readonly Slot?[] _reachedFrom;
    private readonly List<int> _reached = [];
    private readonly PriorityQueue<int, long> _frontier = new();

    // The donors that are no farther than the one in hand, and so settled. On a line, most paths tie like that.
    private readonly Stack<int> _level = [];

    // The shortest whole path so far. It ends when this slot takes this free donor, or is left empty.
    private long _shortest;
    private Slot? _lastSlot;
    private int _lastDonor;

    private RestrictedAssignment(PairingProblem problem, CovariateCaliper[] calipers, double[][]? coordinates)
    {
        _problem = problem;
        _calipers = calipers;
        double[] scores = [.. problem.Recipients.Scores, .. problem.Donors.Scores];
        double lowest = scores.DefaultIfEmpty().Min();
        double highest = scores.DefaultIfEmpty().Max();
        _points = coordinates is null ? null : new PairPoints(problem, coordinates, Steps);
        double stepsPerUnit = _points is null && problem.Ties.IsBelow(lowest, highest) ? Steps / (highest - lowest) : 0;
        long PlaceOf(double score) => (long)Math.Round((score - lowest) * stepsPerUnit);
        _recipientPlaces = Array.ConvertAll(problem.Recipients.Scores, PlaceOf);
        _donorPlaces = Array.ConvertAll(problem.Donors.Scores, PlaceOf);

        _holders = new Slot?[_donorPlaces.Length];
        _prices = new long[_donorPlaces.Length];
        _reachedFrom = new Slot?[_donorPlaces.Length];
        _lengths = new long[_donorPlaces.Length];
        Array.Fill(_lengths, long.MaxValue);
    }

    public static Matches Match(PairingProblem problem, CovariateCaliper[] calipers, double[][]? coordinates)
    {
        var assignment = new RestrictedAssignment(problem, calipers, coordinates);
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
        var cells = new DonorCells(_problem, Array.Find(_calipers, caliper => !caliper.IsReversed), pool);

        // In ascending order each recipient would push all earlier ones along. In a random one the paths stay short.
        int[] turns = [.. Enumerable.Range(recipients.Start, recipients.Length)];
        new RandomStream(seed: 0, RandomStream.PairOrder).Shuffle(turns);
        for (int round = 0; round < Math.Min(_problem.Ratio, pool.Length); round++)
        {
            // An earlier round's slot is a step dearer to leave empty, so that equal recipients share evenly.
            long costOfEmpty = (2 * Steps * (pool.Length + 1)) - round;
            foreach (int recipient in turns.Where(recipient => _problem.QuotaOf(recipient) > round))
            {
                _problem.Cancellation.ThrowIfCancellationRequested();
                Add(new Slot(recipient, cells.Around(recipient), costOfEmpty), cells);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Add(Slot added, DonorCells cells)
    {
        _shortest = long.MaxValue;
        Settle(added, 0, cells);
        while (_frontier.TryDequeue(out int place, out long length) && length < _shortest)
        {
            if (cells.IsOpen(place))
            {
                cells.Close(place);
                Settle(_holders[cells.DonorAt(place)]!, length, cells);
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
        _level.Clear();
        cells.OpenAll();
        ShiftAlongPath();
    }

    /// <summary>
    /// Goes on from a slot that a path of this length has robbed of its donor, and from all that tie.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Settle(Slot first, long length, DonorCells cells)
    {
        for (Slot? slot = first; slot is not null && length < _shortest;)
        {
            OfferEnd(length - slot.Price + slot.CostOfEmpty, slot, None);
            foreach ((Run places, int above) in slot.Cells)
            {
                Scan(slot, length, cells, above, places, step: 1);
                Scan(slot, length, cells, above - 1, places, step: -1);
            }

            slot = _level.TryPop(out int donor) ? _holders[donor] : null;
        }
    }

    // Prices are never negative, so the scan can stop where distance alone makes a path too long.
    [MethodImpl(Lanes.Hot)]
    private void Scan(Slot slot, long level, DonorCells cells, int first, Run places, int step)
    {
        double score = _problem.Recipients.Scores[slot.Recipient];
        int unit = _problem.Recipients.Units[slot.Recipient];
        long start = level - slot.Price;
        for (int place = cells.OpenFrom(first, step);
            place >= places.Start && place < places.End;
            place = cells.OpenFrom(place + step, step))
        {
            int donor = cells.DonorAt(place);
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

            length += _points?.Distance(slot.Recipient, donor) ?? 0;
            if (length >= _shortest || length >= _lengths[donor])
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
            if (length > level)
            {
                _frontier.Enqueue(place, length);
                continue;
            }

            cells.Close(place);
            _level.Push(donor);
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

    private sealed record Slot(int Recipient, (Run Places, int Above)[] Cells, long CostOfEmpty)
    {
        public int Donor { get; set; } = None;

        public long Price { get; set; }
    }
}
