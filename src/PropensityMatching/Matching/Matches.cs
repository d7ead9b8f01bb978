using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The donors matched to each recipient, in one direction. Donors are listed so that tied ones are adjacent, and a
/// matched set is held as runs of that list: its cost does not grow with the ties. Safe to share between threads.
/// </summary>
internal sealed partial class Matches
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
    [MethodImpl(Lanes.Hot)]
    public Matches(int unitCount, int[] recipients, int[] donors, Run[] sets, DonorGroup[]? groups = null)
    {
        _unitCount = unitCount;
        _recipients = recipients;
        _donors = donors;
        _sets = sets;
        _groups = groups;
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
    [MethodImpl(Lanes.Inline)]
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
            foreach ((Run positions, int cumulativeCount) in set.Of(_groups))
            {
                Array.Copy(_donors, positions.Start, donors, cumulativeCount - positions.Length, positions.Length);
            }
        }

        Array.Sort(donors);
        return donors;
    }

    /// <summary>The matches in which each unit receives all of the other arm in its set.</summary>
    public static Matches Within(RowGroups sets, bool[] treated, bool treatedReceive)
    {
        // Units that are in no set go to one more, which receives nothing.
        int[] codes = Array.ConvertAll(sets.GroupOfRow, set => set < 0 ? sets.Count : set);
        var recipients = new Arm(treated, treatedReceive, codes);
        var donors = new Arm(treated, !treatedReceive, codes);
        Run[] runs = Arrays.Zeroed<Run>(recipients.Units.Length);
        for (int set = 0; set < sets.Count; set++)
        {
            recipients.Stratum(set).Of(runs).Fill(donors.Stratum(set));
        }

        return new Matches(treated.Length, recipients.Units, donors.Units, runs);
    }

    /// <summary>The matches of the recipients that are marked 1.</summary>
    public Matches Only(double[] marks) => new(
        _unitCount,
        _recipients,
        _donors,
        [.. _sets.Select((set, place) => marks[_recipients[place]] == 1 ? set : default)],
        _groups);

    /// <summary>One of the donors of a matched recipient, each with the same chance.</summary>
    [MethodImpl(Lanes.Hot)]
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

        // The search lists the groups in an order that depends on the order of the coordinates.
        Span<DonorGroup> groups = set.Of(_groups);
        if (groups.Length > 1)
        {
            groups = groups.ToArray();
            groups.Sort((one, other) => _donors[one.Positions.Start].CompareTo(_donors[other.Positions.Start]));
        }

        int group = 0;
        while (draw >= groups[group].Positions.Length)
        {
            draw -= groups[group].Positions.Length;
            group++;
        }

        return _donors[groups[group].Positions.Start + draw];
    }

    [MethodImpl(Lanes.Inline)]
    private int SizeOf(Run set) =>
        _groups is null || set.Length == 0 ? set.Length : _groups[set.End - 1].CumulativeCount;

    [MethodImpl(Lanes.Inline)]
    private Run SetOf(int unit)
    {
        int place = (_placeOfUnit ?? IndexUnits())[unit];
        return place == 0 ? default : _sets[place - 1];
    }

    /// <summary>Each recipient's place, counted from 1. Built on demand, as weights and means do without it.</summary>
    [MethodImpl(Lanes.Hot)]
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
