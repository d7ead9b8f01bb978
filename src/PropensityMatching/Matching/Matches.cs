using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The donors matched to each recipient, in one direction. Donors are listed so that tied ones are adjacent, and a
/// matched set is held as runs of that list: its cost does not grow with the ties. Safe to share between threads.
/// </summary>
internal sealed class Matches
{
    private readonly int _unitCount;
    private readonly int[] _recipients;
    private readonly int[] _donors;
    private readonly Run[] _sets;
    private readonly DonorGroup[]? _groups;
    private int[]? _placeOfUnit;

    /// <param name="unitCount">The number of units in both arms.</param>
    /// <param name="recipients">The units of the receiving arm, with those that share a set adjacent.</param>
    /// <param name="donors">The units of the other arm.</param>
    /// <param name="sets">For each recipient a run of the groups or, if there are none, of the donors.</param>
    /// <param name="groups">The parts of the sets, when a set need not be a single run of donors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matches(int unitCount, int[] recipients, int[] donors, Run[] sets, DonorGroup[]? groups = null)
    {
        (_unitCount, _recipients, _donors, _sets, _groups) = (unitCount, recipients, donors, sets, groups);
        int matched = 0;
        foreach (Run set in sets)
        {
            matched += set.Length > 0 ? 1 : 0;
        }

        CountMatched = matched;
    }

    /// <summary>The number of recipients with at least one donor.</summary>
    public int CountMatched { get; }

    /// <summary>The number of the unit's donors: 0 for an unmatched recipient and for the donor arm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DonorCount(int unit) => SizeOf(SetOf(unit));

    /// <summary>The unit's donors, in ascending order.</summary>
    public int[] DonorsOf(int unit)
    {
        Run set = SetOf(unit);
        int[] donors = new int[SizeOf(set)];
        if (_groups is null)
        {
            Array.Copy(_donors, set.Start, donors, 0, set.Length);
        }
        else
        {
            foreach ((Run positions, int cumulativeCount) in _groups.AsSpan(set.Start, set.Length))
            {
                Array.Copy(_donors, positions.Start, donors, cumulativeCount - positions.Length, positions.Length);
            }
        }

        Array.Sort(donors);
        return donors;
    }

    /// <summary>One of the donors of a matched recipient, each with the same chance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int DrawDonor(int unit, ref RandomStream random)
    {
        Run set = SetOf(unit);
        if (set.Length == 0)
        {
            throw new ArgumentException("The unit has no donors.", nameof(unit));
        }

        int draw = random.NextIndex(SizeOf(set));
        if (_groups is null)
        {
            return _donors[set.Start + draw];
        }

        (int low, int high) = (set.Start, set.End - 1);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = draw < _groups[middle].CumulativeCount ? (low, middle) : (middle + 1, high);
        }

        return _donors[_groups[low].Positions.End - _groups[low].CumulativeCount + draw];
    }

    /// <summary>Writes 1 at each recipient that has a donor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MarkMatched(double[] marks)
    {
        for (int place = 0; place < _sets.Length; place++)
        {
            if (_sets[place].Length > 0)
            {
                marks[_recipients[place]] = 1;
            }
        }
    }

    /// <summary>Adds K to each donor: every matched recipient hands out a weight of 1 in equal shares.</summary>
    public void AddDonorWeights(double[] totals) => AddShares(totals, squared: false);

    /// <summary>Adds K′ to each donor: the sum of the squares of the shares that it receives.</summary>
    public void AddSquaredShares(double[] totals) => AddShares(totals, squared: true);

    /// <summary>Writes, at each matched recipient and nowhere else, the mean of its donors' values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MeanOverDonors(double[] values, double[] means)
    {
        double[] donorValues = Arrays.Uninitialized<double>(_donors.Length);
        Vectors.Gather(values, _donors, donorValues);
        var sums = new RunTotals(donorValues);
        for (int first = 0, end; first < _sets.Length; first = end)
        {
            Run set = _sets[first];
            end = EndOfSharedSet(first);
            if (set.Length == 0)
            {
                continue;
            }

            double sum = 0;
            if (_groups is null)
            {
                sum = sums.Sum(set);
            }
            else
            {
                for (int group = set.Start; group < set.End; group++)
                {
                    sum += sums.Sum(_groups[group].Positions);
                }
            }

            double mean = sum / SizeOf(set);
            for (int place = first; place < end; place++)
            {
                means[_recipients[place]] = mean;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddShares(double[] totals, bool squared)
    {
        var shares = new RunTotals(Arrays.Zeroed<double>(_donors.Length));
        for (int first = 0, end; first < _sets.Length; first = end)
        {
            Run set = _sets[first];
            end = EndOfSharedSet(first);
            double size = SizeOf(set);
            double share = (end - first) / (squared ? size * size : size);
            if (_groups is null)
            {
                shares.Add(set, share);
            }
            else
            {
                for (int group = set.Start; group < set.End; group++)
                {
                    shares.Add(_groups[group].Positions, share);
                }
            }
        }

        double[] received = shares.Settle();
        for (int position = 0; position < received.Length; position++)
        {
            totals[_donors[position]] += received[position];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOfSharedSet(int first)
    {
        Run set = _sets[first];
        int end = first + 1;
        while (end < _sets.Length && ((_sets[end].Start ^ set.Start) | (_sets[end].End ^ set.End)) == 0)
        {
            end++;
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SizeOf(Run set) =>
        _groups is null || set.Length == 0 ? set.Length : _groups[set.End - 1].CumulativeCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Run SetOf(int unit)
    {
        int place = (_placeOfUnit ?? IndexUnits())[unit];
        return place == 0 ? default : _sets[place - 1];
    }

    /// <summary>Each recipient's place, counted from 1. Built on demand, as weights and means do without it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] IndexUnits()
    {
        int[] places = Arrays.Zeroed<int>(_unitCount);
        for (int place = 0; place < _recipients.Length; place++)
        {
            places[_recipients[place]] = place + 1;
        }

        return Interlocked.CompareExchange(ref _placeOfUnit, places, null) ?? places;
    }
}
