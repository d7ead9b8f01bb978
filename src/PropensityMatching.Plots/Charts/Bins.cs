using ScottPlot;

namespace PropensityMatching;

/// <summary>The bins of a histogram, of one round width.</summary>
internal readonly record struct Bins(double Start, double Width, int Count)
{
    private const int MostBins = 50;

    /// <summary>Bins from one value to another, as wide as if they were at least so far apart.</summary>
    public static Bins Covering(double low, double high, double narrowestRange)
    {
        double width = RoundNumbers.StepAtLeast(Math.Max(high - low, narrowestRange) / MostBins);
        double start = Math.Floor(low / width) * width;
        return new Bins(start, width, Math.Max(1, (int)Math.Ceiling((high - start) / width)));
    }

    public double Edge(double index) => Start + (index * Width);

    /// <summary>Each bin's share of the total weight.</summary>
    public double[] Shares(IEnumerable<(double Value, double Weight)> items)
    {
        double[] totals = new double[Count];
        foreach ((double value, double weight) in items)
        {
            totals[Math.Clamp((int)((value - Start) / Width), 0, Count - 1)] += weight;
        }

        double sum = totals.Sum();
        return Array.ConvertAll(totals, total => total / sum);
    }

    /// <summary>The bars' outline: above the axis for the treated, and below it for the controls.</summary>
    public Coordinates[] Outline(double[] shares, bool isTreated)
    {
        List<Coordinates> outline = [new(Start, 0)];
        for (int bin = 0; bin < Count; bin++)
        {
            double height = isTreated ? shares[bin] : -shares[bin];
            outline.Add(new(Edge(bin), height));
            outline.Add(new(Edge(bin + 1), height));
        }

        return [.. outline, new(Edge(Count), 0)];
    }
}
