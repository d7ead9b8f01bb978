using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Finds where a bias-corrected distribution function (Yang and Zhang, equation 10) reaches a level. It jumps at the
/// arm's outcomes, is smooth between them, and is not monotone. The search stays within the outcomes' range.
/// F(q) = cumulative[number of outcomes up to q] + mixture(q). The measure owns and rewrites the cumulative weights.
/// </summary>
internal sealed class AugmentedDistribution
{
    // A panel is the width that one series of the mixture serves.
    private const int StridesInPanel = 8;
    private const int Halvings = 36;

    private readonly SortedOutcomes _outcomes;
    private readonly double[] _cumulative;
    private readonly NormalMixture _mixture;
    private double _stride;

    public AugmentedDistribution(SortedOutcomes outcomes, double[] cumulative, int rows)
    {
        _outcomes = outcomes;
        _cumulative = cumulative;
        _mixture = new NormalMixture(rows);
    }

    public void Set(SampleWeights sample, int arm, double[] means, double spread)
    {
        _mixture.Set(sample, arm, means, spread);
        _stride = 2 * NormalMixture.Reach * spread / StridesInPanel;
    }

    /// <summary>The least value at which the function reaches the level.</summary>
    public double FirstCrossing(double level) =>
        FirstCrossing(level, _outcomes.Lowest, _outcomes.Highest) ?? _outcomes.Highest;

    /// <summary>The crossing met first on the way out from a start.</summary>
    public double CrossingNear(double level, double start) =>
        Reaches(level, start, _outcomes.CountUpTo(start), lead: 0)
            ? SweepDown(level, start)
            : SweepUp(level, start, _outcomes.Highest) ?? _outcomes.Highest;

    // Halves the range, and passes over any part where even an upper bound on the function stays below the level.
    private double? FirstCrossing(double level, double from, double to)
    {
        double bound = _cumulative[_outcomes.CountUpTo(to)] + _mixture.At(to).Rising + _mixture.At(from).Falling;
        if (bound < level * (1 - 1e-6))
        {
            return null;
        }

        if (to - from > (StridesInPanel - 1) * _stride)
        {
            double middle = from + ((to - from) / 2);
            return FirstCrossing(level, from, middle) ?? FirstCrossing(level, middle, to);
        }

        return Reaches(level, from, _outcomes.CountUpTo(from), lead: 1) ? from : SweepUp(level, from, to);
    }

    // Steps by a stride or to the next jump, whichever is nearer, and looks just before and after each jump.
    [MethodImpl(Lanes.Hot)]
    private double? SweepUp(double level, double value, double end)
    {
        double[] jumps = _outcomes.Values;
        int passed = _outcomes.CountUpTo(value);
        while (value < end)
        {
            double jump = passed < jumps.Length ? jumps[passed] : double.PositiveInfinity;
            double next = Math.Min(Math.Min(jump, end), Math.Max(value + _stride, Math.BitIncrement(value)));
            if (Reaches(level, next, passed, lead: 1))
            {
                return Bisect(level, value, next, passed);
            }

            value = next;
            if (value == jump)
            {
                passed++;
                if (Reaches(level, value, passed, lead: 1))
                {
                    return value;
                }
            }
        }

        return null;
    }

    [MethodImpl(Lanes.Hot)]
    private double SweepDown(double level, double value)
    {
        double[] jumps = _outcomes.Values;
        int passed = _outcomes.CountUpTo(value);
        while (value > _outcomes.Lowest)
        {
            if (passed > 0 && value == jumps[passed - 1])
            {
                passed--;
                if (!Reaches(level, value, passed, lead: -1))
                {
                    return value;
                }
            }

            double jump = passed > 0 ? jumps[passed - 1] : _outcomes.Lowest;
            double next = Math.Max(jump, Math.Min(value - _stride, Math.BitDecrement(value)));
            if (!Reaches(level, next, passed, lead: -1))
            {
                return Bisect(level, next, value, passed);
            }

            value = next;
        }

        return value;
    }

    private double Bisect(double level, double below, double above, int passed)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = below + ((above - below) / 2);
            if (Reaches(level, middle, passed, lead: 0))
            {
                above = middle;
            }
            else
            {
                below = middle;
            }
        }

        return above;
    }

    // The lead is the direction of the search, in which the mixture lays its next panel.
    [MethodImpl(Lanes.Inline)]
    private bool Reaches(double level, double value, int passed, int lead) =>
        _cumulative[passed] + _mixture.Near(value, lead) >= level * (1 - 1e-12);
}
