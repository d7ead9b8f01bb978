using System.Runtime.CompilerServices;

namespace PropensityMatching;

/// <summary>
/// Adds to runs of an array, or sums them, in time logarithmic in their length. The middle of a long run goes to a
/// coarser array with an entry for each block. Unlike prefix sums this never subtracts, so a position outside a run
/// leaves no trace in its sum, and gets none from it. An instance serves either for adding or for summing.
/// </summary>
internal sealed class RunTotals(double[] values)
{
    private const int BlockLength = 16;

    private RunTotals? _blocks;

    /// <summary>Adds the amount at every position of the run. <see cref="Settle"/> gives the totals.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Add(Run run, double amount)
    {
        if (run.Length >= 2 * BlockLength)
        {
            AddLong(run, amount);
            return;
        }

        for (int position = run.Start; position < run.End; position++)
        {
            values[position] += amount;
        }
    }

    /// <summary>The total added at each position. Call it once, after the last <see cref="Add"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Settle()
    {
        double[] blocks = _blocks?.Settle() ?? [];
        for (int position = 0; position < blocks.Length * BlockLength; position++)
        {
            values[position] += blocks[position / BlockLength];
        }

        return values;
    }

    [MethodImpl(Lanes.Inline)]
    public double Sum(Run run)
    {
        if (run.Length >= 2 * BlockLength)
        {
            return SumLong(run);
        }

        double sum = 0;
        for (int position = run.Start; position < run.End; position++)
        {
            sum += values[position];
        }

        return sum;
    }

    [MethodImpl(Lanes.Inline)]
    private static Run WholeBlocks(Run run) => new((run.Start + BlockLength - 1) / BlockLength, run.End / BlockLength);

    [MethodImpl(Lanes.Hot)]
    private void AddLong(Run run, double amount)
    {
        Run whole = WholeBlocks(run);
        _blocks ??= new RunTotals(new double[values.Length / BlockLength]);
        Add(new Run(run.Start, whole.Start * BlockLength), amount);
        _blocks.Add(whole, amount);
        Add(new Run(whole.End * BlockLength, run.End), amount);
    }

    [MethodImpl(Lanes.Hot)]
    private double SumLong(Run run)
    {
        Run whole = WholeBlocks(run);
        _blocks ??= new RunTotals(SumBlocks());
        return Sum(new Run(run.Start, whole.Start * BlockLength))
            + _blocks.Sum(whole)
            + Sum(new Run(whole.End * BlockLength, run.End));
    }

    [MethodImpl(Lanes.Hot)]
    private double[] SumBlocks()
    {
        double[] sums = new double[values.Length / BlockLength];
        for (int block = 0; block < sums.Length; block++)
        {
            sums[block] = Sum(new Run(block * BlockLength, (block + 1) * BlockLength));
        }

        return sums;
    }
}
