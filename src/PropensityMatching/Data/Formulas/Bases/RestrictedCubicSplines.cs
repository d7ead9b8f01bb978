namespace PropensityMatching;

/// <summary>
/// rcs(): Harrell's basis of the natural cubic splines. It is x, and for each knot t but the last two, u and v,
/// [(x − t)₊³ − (x − u)₊³ (v − t) / (v − u) + (x − v)₊³ (u − t) / (v − u)] / (v − first knot)².
/// </summary>
/// <param name="knots">At least three knots, ascending and all different.</param>
internal sealed class RestrictedCubicSplines(double[] knots) : Basis(knots.Length - 1)
{
    // A value that this share of the rows have is a heap.
    private const double HeapShare = 0.05;

    // With fewer values than this, the outer knots are the fifth from each end.
    private const int FewestForOuterQuantiles = 100;
    private const int OuterRank = 5;

    public double[] Knots => knots;

    /// <summary>The knots that R's rms package chooses. Ties can leave fewer than were asked for.</summary>
    public static double[] DefaultKnots(double[] sorted, int count)
    {
        (double Value, int Rows)[] distinct =
            [.. sorted.GroupBy(value => value, (value, rows) => (value, rows.Count()))];
        if (distinct.Length - 2 <= count)
        {
            return [.. distinct.Skip(1).SkipLast(1).Select(level => level.Value)];
        }

        // A heap at an end, such as no earnings, would draw the knots to itself.
        // The value next to it takes one knot, and the others go at quantiles of what lies beyond that.
        bool IsHeap((double Value, int Rows) level) => (double)level.Rows / sorted.Length >= HeapShare;
        bool hasInnerHeap = distinct[1..^1].Any(IsHeap);
        double[] low = !hasInnerHeap && IsHeap(distinct[0]) ? [distinct[1].Value] : [];
        double[] high = !hasInnerHeap && IsHeap(distinct[^1]) ? [distinct[^2].Value] : [];
        double above = low.FirstOrDefault(double.NegativeInfinity);
        double below = high.FirstOrDefault(double.PositiveInfinity);
        double[] rest = Array.FindAll(sorted, value => value > above && value < below);

        double tail = count == 3 ? 0.1 : count <= 6 ? 0.05 : 0.025;
        double[] knots = Array.ConvertAll(
            Probabilities(count - low.Length - high.Length, tail), share => Summaries.Quantile(rest, share));
        if (rest.Length is < FewestForOuterQuantiles and >= OuterRank)
        {
            knots[0] = low.Length == 0 ? rest[OuterRank - 1] : knots[0];
            knots[^1] = high.Length == 0 ? rest[^OuterRank] : knots[^1];
        }

        return [.. low.Concat(knots).Concat(high).Distinct().Order()];
    }

    public override void Evaluate(double x, Span<double> values)
    {
        double u = knots[^2];
        double v = knots[^1];
        double range = v - knots[0];

        // Cubes of shares of the range neither overflow nor vanish, whatever the unit.
        double CubeBeyond(double knot) => PositiveCube((x - knot) / range);

        values[0] = x;
        for (int function = 1; function < Count; function++)
        {
            double t = knots[function - 1];
            double restriction = ((CubeBeyond(v) * (u - t)) - (CubeBeyond(u) * (v - t))) / (v - u);
            values[function] = (CubeBeyond(t) + restriction) * range;
        }
    }

    public override string Suffix(int function, string input) => input + new string('\'', function);

    private static double PositiveCube(double value) => value > 0 ? value * value * value : 0;

    private static double[] Probabilities(int count, double tail) => count switch
    {
        1 => [0.5],
        2 => [0.5, 1 - tail],
        _ => [.. Enumerable.Range(0, count).Select(index => tail + (index * ((1 - tail - tail) / (count - 1))))],
    };
}
