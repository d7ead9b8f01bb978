using System.Runtime.ExceptionServices;

namespace PropensityMatching;

/// <summary>How work may run: on how many threads, and until when. Results never depend on the thread count.</summary>
internal readonly record struct Execution(int Threads, CancellationToken Cancellation)
{
    public static Execution Serial => new(1, CancellationToken.None);

    public static Execution AllCores => new(Environment.ProcessorCount, CancellationToken.None);

    /// <summary>The same cancellation on one thread, for work inside a loop that is already parallel.</summary>
    public Execution OneThread => this with { Threads = 1 };

    /// <summary>One thread for work on so few rows that waking another would cost more than it saves.</summary>
    public Execution ForRows(int rows) => rows < 20_000 ? OneThread : this;

    /// <summary>
    /// Runs <paramref name="body"/>(item, worker) for every item. Workers are numbered below <see cref="Threads"/>,
    /// so that each can own buffers. If items throw, the exception of the lowest one is rethrown unwrapped.
    /// </summary>
    public void For(int items, Action<int, int> body)
    {
        int workers = Math.Min(Threads, items);
        if (workers > 1)
        {
            InParallel(items, workers, body, Cancellation);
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

    private static void InParallel(int items, int workers, Action<int, int> body, CancellationToken cancellation)
    {
        int next = -1;
        bool failed = false;
        var failures = new (int Item, ExceptionDispatchInfo? Error)[workers];
        Parallel.For(0, workers, worker =>
        {
            while (!Volatile.Read(ref failed) && Interlocked.Increment(ref next) is int item && item < items)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(item, worker);
                }
                catch (Exception error)
                {
                    failures[worker] = (item, ExceptionDispatchInfo.Capture(error));
                    Volatile.Write(ref failed, true);
                }
            }
        });

        if (failed)
        {
            failures.Where(failure => failure.Error is not null).MinBy(failure => failure.Item).Error!.Throw();
        }
    }
}
