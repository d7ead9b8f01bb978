using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// One thread's way through the clones, a person at a time. A clone's weight in a period is the product, up to and with
/// it, of 1 / P(the treatment that the strategy requires), over the chances of not being lost in the earlier periods.
/// Every span that it returns is its own buffer, which the next call overwrites.
/// </summary>
internal sealed class CloneWalker(Clones clones, TrialModels models)
{
    private readonly Clone[] _clones = new Clone[clones.Rows.LongestStay];
    private readonly double[] _ofTreatment = Vectors.Filled(clones.Rows.LongestStay, 1);
    private readonly double[] _ofStaying = Vectors.Filled(clones.Rows.LongestStay, 1);
    private readonly double[] _weights = new double[clones.Periods];
    private readonly double[] _arriving = new double[clones.Periods + 1];
    private int _firstRow;

    /// <summary>Whether each clone starts with its chance of treatment at time zero, as for the ATT.</summary>
    public bool IsTilted { get; } = clones.Emulation is { IsWeighted: true, Trial.Estimand: Estimand.Att };

    public double Cap { get; } = clones.Emulation.Trial.LargestWeight ?? double.PositiveInfinity;

    /// <summary>The last clone's weight on reaching each period, before that period's treatment and any cap.</summary>
    public ReadOnlySpan<double> Arriving => _arriving;

    /// <summary>Moves to a person, and gives the clones in one arm.</summary>
    [MethodImpl(Lanes.Hot)]
    public ReadOnlySpan<Clone> ClonesOf(int person, int arm)
    {
        ReadOnlySpan<Clone> found = clones.Of(person, arm, _clones);
        int first = int.MaxValue;
        int end = 0;
        foreach (Clone clone in found)
        {
            first = clone.Length > 0 ? Math.Min(first, clone.Start) : first;
            end = Math.Max(end, clone.Start + clone.Length);
        }

        _firstRow = first;
        if (models.TreatmentChances is double[] chances)
        {
            double[] treated = clones.Rows.Treated;
            for (int row = first; row < end; row++)
            {
                // The chance of the treatment that was given: p if it is 1, and 1 − p if it is 0.
                _ofTreatment[row - first] = 1 / Math.Abs(1 - treated[row] - chances[row]);
            }
        }

        if (models.LossChances is double[] losses)
        {
            for (int row = first; row < end; row++)
            {
                _ofStaying[row - first] = 1 / (1 - losses[row]);
            }
        }

        return found;
    }

    /// <summary>The weight of one of the present person's clones in each of its periods.</summary>
    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> WeightsOf(in Clone clone)
    {
        Span<double> weights = _weights.AsSpan(0, clone.Length);
        double[] arriving = _arriving;
        int place = clone.Start - _firstRow;
        double cap = Cap;
        double weight = IsTilted ? models.TreatmentChances![clone.Start] : 1;
        for (int period = 0; period < weights.Length; period++)
        {
            arriving[period] = weight;
            weight *= clone.IsFree(period) ? 1 : _ofTreatment[place + period];
            weights[period] = weight < cap ? weight : cap;
            weight *= _ofStaying[place + period];
        }

        arriving[weights.Length] = weight;
        return weights;
    }

    /// <summary>The first of those weights alone, for a clone that starts at a row.</summary>
    [MethodImpl(Lanes.Inline)]
    public double WeightAtTimeZero(int row, bool isFree)
    {
        if (models.TreatmentChances is not double[] chances)
        {
            return 1;
        }

        double ofTreatment = isFree ? 1 : 1 / Math.Abs(1 - clones.Rows.Treated[row] - chances[row]);
        return Math.Min(Cap, (IsTilted ? chances[row] : 1) * ofTreatment);
    }
}
