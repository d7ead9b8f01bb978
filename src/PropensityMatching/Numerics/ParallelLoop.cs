using System.Runtime.ExceptionServices;

namespace PropensityMatching;

/// <summary>
/// One run of <see cref="Execution.For"/>. The calling thread takes items itself, and before each it asks for more
/// threads if it lacks any. So the loop ends even if it never gets one, and takes up those that other loops release.
/// </summary>
internal sealed class ParallelLoop(int items, Action<int, int> body, Execution execution)
{
    private const int SpinsBeforeSleep = 40;

    /// <summary>The allowance of the loop whose item this thread is running, if any.</summary>
    [ThreadStatic]
    private static Allowance? _enclosing;

    private readonly Allowance _allowance = _enclosing ?? new Allowance(execution.Threads - 1);
    private readonly object _gate = new();
    private int _recruited;
    private int _working;
    private int _lastTaken = -1;
    private int _failedItem = int.MaxValue;
    private volatile ExceptionDispatchInfo? _failure;

    public void Run()
    {
        try
        {
            Work(worker: 0);
        }
        finally
        {
            AwaitOthers();
        }

        _failure?.Throw();
    }

    private void Work(int worker)
    {
        Allowance? outer = _enclosing;
        _enclosing = _allowance;
        try
        {
            while (_failure is null)
            {
                int item = Interlocked.Increment(ref _lastTaken);
                if (item >= items)
                {
                    return;
                }

                RunItem(item, worker);
            }
        }
        finally
        {
            _enclosing = outer;
        }
    }

    private void RunItem(int item, int worker)
    {
        try
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            if (worker == 0)
            {
                Recruit(wanted: Math.Min(execution.Threads - 1, items - 1 - item));
            }

            body(item, worker);
        }
        catch (Exception error)
        {
            lock (_gate)
            {
                if (item < _failedItem)
                {
                    _failedItem = item;
                    _failure = ExceptionDispatchInfo.Capture(error);
                }
            }
        }
    }

    private void Recruit(int wanted)
    {
        while (_recruited < wanted && _allowance.TryTake())
        {
            int worker = _recruited + 1;
            if (!WorkerThreads.TryStart(() => Assist(worker), execution.Threads))
            {
                _allowance.GiveBack();
                return;
            }

            _recruited = worker;
        }
    }

    // A thread counts as working before it takes an item. One that wakes too late finds none, and is not waited for.
    private void Assist(int worker)
    {
        Interlocked.Increment(ref _working);
        Work(worker);
        _allowance.GiveBack();
        lock (_gate)
        {
            Interlocked.Decrement(ref _working);
            Monitor.Pulse(_gate);
        }
    }

    private void AwaitOthers()
    {
        SpinWait spinner = default;
        while (Volatile.Read(ref _working) > 0 && spinner.Count < SpinsBeforeSleep)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        lock (_gate)
        {
            while (Volatile.Read(ref _working) > 0)
            {
                Monitor.Wait(_gate);
            }
        }
    }

    /// <summary>The threads that an outermost loop, with all the loops inside it, may still add.</summary>
    private sealed class Allowance(int spare)
    {
        private int _spare = spare;

        public bool TryTake()
        {
            int seen = Volatile.Read(ref _spare);
            return seen > 0 && Interlocked.CompareExchange(ref _spare, seen - 1, seen) == seen;
        }

        public void GiveBack() => Interlocked.Increment(ref _spare);
    }
}
