using System.Numerics;
using System.Runtime.CompilerServices;
using static PropensityMatching.Lanes;

namespace PropensityMatching;

/// <summary>
/// The standardized differences of dense columns between two arms that hold every row. Every fit checks balance, so
/// this takes in one pass what the table takes in several, and reads the weights once for all the columns.
/// </summary>
/// <param name="sample">The adjusted sample.</param>
/// <param name="before">The moments of each arm's row weights.</param>
/// <param name="after">The moments of each arm's adjusted weights.</param>
internal sealed class DifferencePass(SampleWeights sample, ArmMoments[] before, ArmMoments[] after)
{
    // The weights and arms of a block stay in cache from one column to the next.
    private const int BlockRows = 8192;

    public double[] Over(double[][] columns)
    {
        int rows = sample.Cohort.Count;
        var blocks = new Sums[((rows - 1) / BlockRows) + 1][];
        sample.Execution.ForRows(rows).For(blocks.Length, (block, _) =>
            blocks[block] = Array.ConvertAll(columns, column => SumsOf(column, block * BlockRows)));

        double[] differences = new double[columns.Length];
        for (int column = 0; column < columns.Length; column++)
        {
            Sums total = default;
            foreach (Sums[] block in blocks)
            {
                total = total.Plus(block[column]);
            }

            differences[column] = total.Gap / Denominators.Of(
                Denominators.Suiting(sample.Settings),
                before[Cohort.Control].Variance(total.Control, total.ControlSquares),
                before[Cohort.Treated].Variance(total.Treated, total.TreatedSquares));
        }

        return differences;
    }

    [MethodImpl(Hot)]
    private Sums SumsOf(double[] values, int start)
    {
        double[] rowWeights = sample.Cohort.Weights;
        double[] adjusted = sample.Weights;
        double[] treated = sample.Cohort.Arms[Cohort.Treated];
        Vector<double> origin = Of(values[0]);
        Vector<double> controlScale = Of(-1 / after[Cohort.Control].Total);
        Vector<double> treatedScale = Of(1 / after[Cohort.Treated].Total);
        Vector<double> gap = default;
        Vector<double> controlSum = default;
        Vector<double> controlSquares = default;
        Vector<double> treatedSum = default;
        Vector<double> treatedSquares = default;
        int end = Math.Min(values.Length, start + BlockRows);
        for (int i = start; i < end; i += Width)
        {
            Vector<double> deviation = Load(values, i) - origin;
            Vector<double> isTreated = Load(treated, i);
            Vector<double> scale = MultiplyAdd(isTreated, treatedScale, (Of(1) - isTreated) * controlScale);
            gap += Load(adjusted, i) * deviation * scale;

            Vector<double> weighted = Load(rowWeights, i) * deviation;
            Vector<double> ofTreated = weighted * isTreated;
            Vector<double> ofControls = weighted - ofTreated;
            controlSum += ofControls;
            controlSquares = MultiplyAdd(ofControls, deviation, controlSquares);
            treatedSum += ofTreated;
            treatedSquares = MultiplyAdd(ofTreated, deviation, treatedSquares);
        }

        return new Sums(
            Vector.Sum(gap),
            Vector.Sum(controlSum),
            Vector.Sum(controlSquares),
            Vector.Sum(treatedSum),
            Vector.Sum(treatedSquares));
    }

    /// <summary>The gap between the adjusted means, and each arm's sum and sum of squares before adjustment.</summary>
    private readonly record struct Sums(
        double Gap, double Control, double ControlSquares, double Treated, double TreatedSquares)
    {
        public Sums Plus(Sums other) => new(
            Gap + other.Gap,
            Control + other.Control,
            ControlSquares + other.ControlSquares,
            Treated + other.Treated,
            TreatedSquares + other.TreatedSquares);
    }
}
