using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// The observed rows in order of their predictions, from which donors are drawn. Rows whose predictions tie, as when
/// every predictor is categorical, are all equally near, so none is favoured for its place in the data.
/// </summary>
internal sealed class DonorLine(int capacity, int nearest)
{
    private readonly int[] _rows = new int[capacity];
    private readonly double[] _predictions = new double[capacity];

    // The rows that may be drawn at the same places: _rows, with each long run of ties resampled.
    private readonly int[] _donors = new int[capacity];

    private int _count;

    [MethodImpl(Lanes.Hot)]
    public void Arrange(int[] observedRows, double[] predictions, ref RandomStream random)
    {
        _count = observedRows.Length;
        observedRows.CopyTo(_rows, 0);
        Sorting.Sort(predictions, _rows.AsSpan(0, _count), _predictions.AsSpan(0, _count));
        Array.Copy(_rows, _donors, _count);

        // A drawn coefficient moves no row out of a long run of ties, so the uncertainty of the run's mean comes from
        // the approximate Bayesian bootstrap instead (Rubin and Schenker 1986).
        int start = 0;
        while (start < _count)
        {
            int end = EndOfRun(start);
            for (int place = start; end - start > nearest && place < end; place++)
            {
                _donors[place] = _rows[start + random.NextIndex(end - start)];
            }

            start = end;
        }
    }

    /// <summary>One of the nearest rows, each as likely as the others.</summary>
    [MethodImpl(Lanes.Hot)]
    public int DrawNear(double prediction, ref RandomStream random)
    {
        // Walk outwards to the neighbour of a random rank.
        int above = CountBelow(prediction);
        int below = above - 1;
        int place = 0;
        for (int steps = 1 + random.NextIndex(Math.Min(nearest, _count)); steps > 0; steps--)
        {
            bool goesDown = above == _count
                || (below >= 0 && prediction - _predictions[below] < _predictions[above] - prediction);
            place = goesDown ? below-- : above++;
        }

        bool tiesBelow = place > 0 && _predictions[place - 1] == _predictions[place];
        int start = tiesBelow ? CountBelow(_predictions[place]) : place;
        return _donors[start + random.NextIndex(EndOfRun(place) - start)];
    }

    [MethodImpl(Lanes.Inline)]
    private int EndOfRun(int place) =>
        place + 1 < _count && _predictions[place + 1] == _predictions[place]
            ? CountBelow(Math.BitIncrement(_predictions[place]))
            : place + 1;

    [MethodImpl(Lanes.Hot)]
    private int CountBelow(double value)
    {
        int low = 0;
        int high = _count;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            if (_predictions[middle] < value)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
