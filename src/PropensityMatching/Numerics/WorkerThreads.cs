using System.Collections.Concurrent;

namespace PropensityMatching;

/// <summary>
/// The threads that assist parallel loops. They are not the thread pool's, which has about one for each core and adds
/// more only slowly: a fit that held those would stall every request of a server. All fits share these, so that many
/// at once do not multiply them, and a thread that stays idle ends.
/// </summary>
internal static class WorkerThreads
{
    private const int IdleMilliseconds = 5000;

    private static readonly ConcurrentQueue<(Action Work, ExecutionContext? Context)> Jobs = new();
    private static readonly SemaphoreSlim JobsWaiting = new(0);
    private static readonly object Gate = new();
    private static int _alive;
    private static int _idle;

    /// <summary>
    /// Hands work that never throws to another thread, with the caller's culture and async-local values. Returns false
    /// if all are busy, and there are as many as there are cores and as <paramref name="threadsAskedFor"/>.
    /// </summary>
    public static bool TryStart(Action work, int threadsAskedFor)
    {
        lock (Gate)
        {
            if (_idle > 0)
            {
                _idle--;
            }
            else if (_alive < Math.Max(threadsAskedFor, Environment.ProcessorCount) && !OperatingSystem.IsBrowser())
            {
                new Thread(Serve) { IsBackground = true, Name = "PropensityMatching" }.UnsafeStart();
                _alive++;
            }
            else
            {
                return false;
            }
        }

        Jobs.Enqueue((work, ExecutionContext.Capture()));
        JobsWaiting.Release();
        return true;
    }

    private static void Serve()
    {
        while (true)
        {
            if (JobsWaiting.Wait(IdleMilliseconds))
            {
                RunNextJob();
            }
            else if (TryRetire())
            {
                return;
            }
        }
    }

    // A method of its own, so that an idle thread holds no reference to the data of its last job.
    private static void RunNextJob()
    {
        Jobs.TryDequeue(out (Action Work, ExecutionContext? Context) job);
        if (job.Context is null)
        {
            job.Work();
        }
        else
        {
            ExecutionContext.Run(job.Context, static work => ((Action)work!)(), job.Work);
        }

        lock (Gate)
        {
            _idle++;
        }
    }

    // With none counted as idle, a job is on its way to this thread.
    private static bool TryRetire()
    {
        lock (Gate)
        {
            if (_idle == 0)
            {
                return false;
            }

            _idle--;
            _alive--;
            return true;
        }
    }
}
