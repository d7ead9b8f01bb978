using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>Links between units of different arms, each of which gave some unit its first. They become sets.</summary>
internal sealed class StarLinks(int unitCount)
{
    private readonly int[] _counts = Arrays.Zeroed<int>(unitCount);
    private readonly Link[] _links = Arrays.Uninitialized<Link>(unitCount);
    private int _linkCount;

    [MethodImpl(Lanes.Inline)]
    public bool Has(int unit) => _counts[unit] > 0;

    [MethodImpl(Lanes.Inline)]
    public void Add(int one, int other)
    {
        _links[_linkCount++] = new Link(one, other);
        _counts[one]++;
        _counts[other]++;
    }

    /// <summary>Drops each link whose ends both have another. Every set then has one unit of one arm.</summary>
    [MethodImpl(Lanes.Hot)]
    public RowGroups ToSets()
    {
        int[] sets = Arrays.Uninitialized<int>(_counts.Length);
        Array.Fill(sets, -1);
        int setCount = 0;
        foreach ((int one, int other) in _links.AsSpan(0, _linkCount))
        {
            if (_counts[one] > 1 && _counts[other] > 1)
            {
                _counts[one]--;
                _counts[other]--;
                continue;
            }

            int set = Math.Max(sets[one], sets[other]);
            sets[one] = sets[other] = set < 0 ? setCount++ : set;
        }

        return new RowGroups(sets, setCount);
    }

    private readonly record struct Link(int One, int Other);
}
