namespace PropensityMatching;

/// <summary>
/// Harrell's C: of the pairs in which one row fails while the other is at risk and does not, the weighted share in
/// which the failing row has the higher score. Equal scores count a half. Going back in time, a Fenwick tree holds the
/// weight at risk by rank of score, so the cost is n log n.
/// </summary>
internal static class Concordance
{
    public static double Of(EventTimes grid, double[] scores, double[] weights)
    {
        int[] ranks = Ranks(scores);
        var atRisk = new WeightByRank(ranks.Length);
        var exiting = new RowsByPlace(grid.Exits, grid.Count);
        var entering = new RowsByPlace(grid.Entries ?? [], grid.Count);
        double agreeing = 0;
        double pairs = 0;
        for (int place = grid.Count; place > 0; place--)
        {
            foreach (int row in entering[place])
            {
                atRisk.Add(ranks[row], -weights[row]);
            }

            foreach (int row in exiting[place].Where(row => !grid.IsEvent[row]))
            {
                atRisk.Add(ranks[row], weights[row]);
            }

            int[] failing = [.. exiting[place].Where(row => grid.IsEvent[row])];
            foreach (int row in failing)
            {
                agreeing += weights[row] * (atRisk.Below(ranks[row]) + atRisk.Below(ranks[row] + 1)) / 2;
                pairs += weights[row] * atRisk.Below(ranks.Length);
            }

            foreach (int row in failing)
            {
                atRisk.Add(ranks[row], weights[row]);
            }
        }

        return agreeing / pairs;
    }

    private static int[] Ranks(double[] scores)
    {
        int[] order = Sorting.Order(scores);
        int[] ranks = new int[order.Length];
        for (int position = 1; position < order.Length; position++)
        {
            bool isTied = scores[order[position]] == scores[order[position - 1]];
            ranks[order[position]] = ranks[order[position - 1]] + (isTied ? 0 : 1);
        }

        return ranks;
    }

    private sealed class WeightByRank(int rankCount)
    {
        // Node k holds the weight of as many ranks below k as the value of k's lowest bit.
        private readonly double[] _nodes = new double[rankCount + 1];

        public void Add(int rank, double weight)
        {
            for (int node = rank + 1; node < _nodes.Length; node += node & -node)
            {
                _nodes[node] += weight;
            }
        }

        public double Below(int rank)
        {
            double sum = 0;
            for (int node = rank; node > 0; node -= node & -node)
            {
                sum += _nodes[node];
            }

            return sum;
        }
    }

    // A counting sort of the rows by their place on the grid.
    private sealed class RowsByPlace
    {
        private readonly int[] _starts;
        private readonly int[] _rows;

        public RowsByPlace(int[] places, int lastPlace)
        {
            _starts = new int[lastPlace + 2];
            _rows = new int[places.Length];
            Array.ForEach(places, place => _starts[place]++);
            for (int place = 1; place < _starts.Length; place++)
            {
                _starts[place] += _starts[place - 1];
            }

            for (int row = 0; row < places.Length; row++)
            {
                _starts[places[row]]--;
                _rows[_starts[places[row]]] = row;
            }
        }

        public ArraySegment<int> this[int place] => new(_rows, _starts[place], _starts[place + 1] - _starts[place]);
    }
}
