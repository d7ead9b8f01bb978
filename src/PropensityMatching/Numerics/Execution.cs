namespace PropensityMatching;

/// <summary>How work may run: on how many threads, and until when. Results never depend on the thread count.</summary>
internal readonly record struct Execution(int Threads, CancellationToken Cancellation)
{
    private const int FewestParallelRows = 20_000;

    public static Execution Serial => new(1, CancellationToken.None);

    public static Execution AllCores => new(Environment.ProcessorCount, CancellationToken.None);

    /// <summary>The same cancellation on one thread, for work inside a loop that is already parallel.</summary>
    public Execution OneThread => this with { Threads = 1 };

    /// <summary>A stated number of threads, or one for each core.</summary>
    public static Execution Of(int? maxThreads, CancellationToken cancellation) =>
        new(maxThreads ?? Environment.ProcessorCount, cancellation);

    /// <summary>One thread for work on so few rows that waking another would cost more than it saves.</summary>
    public Execution ForRows(int rows) => rows < FewestParallelRows ? OneThread : this;

    /// <summary>
    /// Runs <paramref name="body"/>(item, worker) for every item. Workers are numbered below <see cref="Threads"/>,
    /// so that each can own buffers. If items throw, the exception of the lowest one is rethrown unwrapped. A loop
    /// inside another shares the threads of the outermost.
    /// </summary>
    public void For(int items, Action<int, int> body)
    {
        if (Threads > 1 && items > 1)
        {
            new ParallelLoop(items, body, this).Run();
            return;
        }

        for (int item = 0; item < items; item++)
        {
            Cancellation.ThrowIfCancellationRequested();
            body(item, 0);
        }
    }

    /// <summary>Runs two independent pieces of work, side by side if there is a thread to spare.</summary>
    public void Both(Action first, Action second) => For(2, (item, _) => (item == 0 ? first : second)());
}
