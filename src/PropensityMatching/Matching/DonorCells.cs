using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// One stratum's donors, in cells as wide as a caliper on a covariate and by score within each, so that a recipient
/// need look only in its own cell and the two beside it. A search closes the donors that it has settled, and later
/// scans leap over those.
/// </summary>
internal sealed class DonorCells
{
    private readonly PairingProblem _problem;
    private readonly CovariateCaliper? _caliper;
    private readonly double _origin;
    private readonly Dictionary<double, Run> _cells = [];

    // By place, with a sentinel at each end: the donor's position, and the next place that may be open either way.
    private readonly int[] _donors;
    private readonly int[] _upwards;
    private readonly int[] _downwards;
    private readonly List<int> _closed = [];

    public DonorCells(PairingProblem problem, CovariateCaliper? caliper, Run pool)
    {
        _problem = problem;
        _caliper = caliper;
        _origin = pool.Length == 0 ? 0 : caliper?.Values[problem.Donors.Units[pool.Start]] ?? 0;
        List<int> donors = [-1];
        foreach (IGrouping<double, int> cell in
            Enumerable.Range(pool.Start, pool.Length).GroupBy(donor => CellOf(problem.Donors.Units[donor])))
        {
            int start = donors.Count;
            donors.AddRange(cell);
            _cells[cell.Key] = new Run(start, donors.Count);
        }

        _donors = [.. donors, -1];
        _upwards = [.. Enumerable.Range(0, _donors.Length)];
        _downwards = [.. _upwards];
    }

    [MethodImpl(Lanes.Inline)]
    public int DonorAt(int place) => _donors[place];

    /// <summary>
    /// The places of each cell that may hold a recipient's donors, and the first not below its score.
    /// </summary>
    public (Run Places, int Above)[] Around(int recipient)
    {
        double own = CellOf(_problem.Recipients.Units[recipient]);
        double score = _problem.Recipients.Scores[recipient];
        return
        [
            .. new[] { own, own - 1, own + 1 }.Distinct()
                .Where(_cells.ContainsKey)
                .Select(cell => (_cells[cell], FirstAbove(score, _cells[cell]))),
        ];
    }

    /// <summary>The first open place from this one on, in steps of 1 or −1.</summary>
    [MethodImpl(Lanes.Inline)]
    public int OpenFrom(int place, int step)
    {
        int[] links = step > 0 ? _upwards : _downwards;
        while (links[place] != place)
        {
            place = links[place] = links[links[place]];
        }

        return place;
    }

    [MethodImpl(Lanes.Inline)]
    public bool IsOpen(int place) => _upwards[place] == place;

    [MethodImpl(Lanes.Inline)]
    public void Close(int place)
    {
        (_upwards[place], _downwards[place]) = (place + 1, place - 1);
        _closed.Add(place);
    }

    public void OpenAll()
    {
        foreach (int place in _closed)
        {
            _upwards[place] = _downwards[place] = place;
        }

        _closed.Clear();
    }

    // A little wider than the caliper, so that rounding never puts an allowed pair two cells apart.
    private double CellOf(int unit) =>
        _caliper is null ? 0 : Math.Floor((_caliper.Values[unit] - _origin) / (1.001 * _caliper.Reach));

    private int FirstAbove(double score, Run places)
    {
        (int low, int high) = places;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            bool isBelow = _problem.Ties.IsBelow(_problem.Donors.Scores[_donors[middle]], score);
            (low, high) = isBelow ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
