using System.Collections.Concurrent;

namespace PropensityMatching.Tests;

/// <summary>How the library behaves as a guest in another program's process.</summary>
public class ExecutionTests
{
    private static readonly Execution ThreeThreads = new(3, CancellationToken.None);

    [Fact]
    public void Nested_loops_run_every_item_on_no_more_threads_than_the_limit()
    {
        ConcurrentBag<int> runningAtOnce = [];
        int running = 0;

        ThreeThreads.For(2, (_, _) => ThreeThreads.For(4, (_, _) => ThreeThreads.For(5, (_, _) =>
        {
            runningAtOnce.Add(Interlocked.Increment(ref running));
            Thread.Sleep(2);
            Interlocked.Decrement(ref running);
        })));

        runningAtOnce.Should().HaveCount(40).And.OnlyContain(count => count <= 3);
    }

    [Fact]
    public void Other_workers_are_not_the_pools_and_see_the_callers_context()
    {
        var context = new AsyncLocal<string> { Value = "request" };
        ConcurrentBag<(bool IsPooled, string? Context)> others = [];

        // The caller dawdles until another thread has taken an item. Other tests may hold them all for a while.
        ThreeThreads.For(60_000, (_, worker) =>
        {
            if (worker > 0)
            {
                others.Add((Thread.CurrentThread.IsThreadPoolThread, context.Value));
            }
            else if (others.IsEmpty)
            {
                Thread.Sleep(1);
            }
        });

        others.Distinct().Should().Equal((false, "request"));
    }

    [Fact]
    public void No_two_threads_share_a_worker_number_and_all_have_finished_on_return()
    {
        for (int round = 0; round < 300; round++)
        {
            int[] itemsByWorker = new int[3];

            ThreeThreads.For(50, (_, worker) =>
            {
                int before = itemsByWorker[worker];
                Thread.SpinWait(20);
                itemsByWorker[worker] = before + 1;
            });

            itemsByWorker.Sum().Should().Be(50);
        }
    }

    [Fact]
    public void The_lowest_item_that_fails_is_the_one_reported() =>
        FluentActions
            .Invoking(() => ThreeThreads.For(100, (item, _) =>
            {
                Thread.Sleep(item == 7 ? 20 : 0);
                if (item >= 7)
                {
                    throw new EstimationException($"Item {item}.");
                }
            }))
            .Should()
            .Throw<EstimationException>()
            .WithMessage("Item 7.");
}
