namespace PropensityMatching;

/// <summary>
/// Hands a file's rows to its columns, a block at a time. The calling thread splits the next block while others parse
/// the columns of this one. Only splitting can fail, and each column sees its cells in order, so neither the result nor
/// an error depends on the threads.
/// </summary>
internal static class CsvPipeline
{
    private const int SmallBlock = 1 << 15;
    private const int LargeBlock = 1 << 18;
    private const int FewestParallelBytes = 1 << 21;

    // These rows stay in the fastest cache while each column of a group goes through them.
    private const int RowsInTile = 128;

    // Splitting is about a third of the work, so more would wait for it.
    private const int MostThreads = 4;

    public static void Run(CsvRows rows, CsvColumnBuilder[] builders, long bytes)
    {
        int threads = bytes < FewestParallelBytes ? 1 : Math.Min(Environment.ProcessorCount, MostThreads);
        var execution = new Execution(threads, CancellationToken.None);
        int capacity = threads == 1 ? (int)Math.Min(SmallBlock, 2 * bytes) : LargeBlock;
        var current = new CsvBlock(rows.Header.Length, capacity);
        var next = new CsvBlock(rows.Header.Length, capacity);

        // Twice as many groups of columns as threads keep them all busy.
        int groups = Math.Min(builders.Length, threads == 1 ? 1 : 2 * threads);
        void Work(int item, int worker)
        {
            if (item == 0)
            {
                rows.Fill(next);
            }
            else
            {
                int first = (item - 1) * builders.Length / groups;
                int end = item * builders.Length / groups;
                Parse(current, builders.AsSpan(first, end - first));
            }
        }

        rows.Fill(current);
        while (current.RowCount > 0)
        {
            execution.For(1 + groups, Work);
            (current, next) = (next, current);
        }
    }

    private static void Parse(CsvBlock block, ReadOnlySpan<CsvColumnBuilder> group)
    {
        for (int first = 0; first < block.RowCount; first += RowsInTile)
        {
            foreach (CsvColumnBuilder builder in group)
            {
                builder.Add(block, first, Math.Min(first + RowsInTile, block.RowCount));
            }
        }
    }
}
