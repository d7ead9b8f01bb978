using System.Runtime.CompilerServices;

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

    // Splitting is about a third of the work, so more would wait for it.
    private const int MostThreads = 4;

    // A smaller file is read before the optimizing compiler would be done.
    private const int FewestOptimizedBytes = 1 << 19;

    public static void Run(CsvRows rows, CsvColumnBuilder[] builders, long bytes)
    {
        if (bytes >= FewestOptimizedBytes)
        {
            RunOptimized(rows, builders);
            return;
        }

        var block = new CsvBlock(rows.Header.Length, SmallBlock);
        for (rows.Fill(block); block.RowCount > 0; rows.Fill(block))
        {
            foreach (CsvColumnBuilder builder in builders)
            {
                builder.Add(block);
            }
        }
    }

    private static void RunOptimized(CsvRows rows, CsvColumnBuilder[] builders)
    {
        var execution = new Execution(Math.Min(Environment.ProcessorCount, MostThreads), CancellationToken.None);
        var current = new CsvBlock(rows.Header.Length, LargeBlock);
        var next = new CsvBlock(rows.Header.Length, LargeBlock);
        void Work(int item, int worker)
        {
            if (item == 0)
            {
                Split(rows, next);
            }
            else
            {
                Parse(current, builders[item - 1]);
            }
        }

        Split(rows, current);
        while (current.RowCount > 0)
        {
            execution.For(1 + builders.Length, Work);
            (current, next) = (next, current);
        }
    }

    // These two take in the methods that they call, which a small file runs as they are.
    [MethodImpl(Lanes.Hot)]
    private static void Split(CsvRows rows, CsvBlock block) => rows.Fill(block);

    [MethodImpl(Lanes.Hot)]
    private static void Parse(CsvBlock block, CsvColumnBuilder builder) => builder.Add(block);
}
