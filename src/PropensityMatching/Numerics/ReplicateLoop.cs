namespace PropensityMatching;

/// <summary>Computes replicate number <paramref name="index"/> into <paramref name="values"/>.</summary>
/// <exception cref="EstimationException">The replicate cannot be fitted.</exception>
internal delegate void Replicate(int index, Span<double> values);

/// <summary>The values of every replicate, in order; those that could not be fitted are null.</summary>
internal sealed record ReplicateValues(double[]?[] Values, int Failed, string? FirstFailure);

/// <summary>The one replicate loop: every core, buffers owned by each thread, failures counted.</summary>
internal static class ReplicateLoop
{
    private const double LargestFailedShare = 0.02;

    /// <summary>Runs the replicates. <paramref name="createWorker"/> is called once for each thread.</summary>
    /// <exception cref="EstimationException">More than 2% of the replicates failed.</exception>
    public static ReplicateValues Run(
        int count, int width, Func<Replicate> createWorker, Execution execution, IProgress<ReplicateProgress>? progress)
    {
        double[]?[] values = Vectors.Zeros(count, width);
        var failures = new string?[count];
        var workers = new Replicate?[Math.Min(execution.Threads, count)];
        ProgressCounter? counter = progress is null ? null : new ProgressCounter(count, progress);
        execution.For(count, (index, worker) =>
        {
            workers[worker] ??= createWorker();
            failures[index] = Attempt(workers[worker]!, index, values[index]);
            counter?.CountOne();
        });

        int failed = 0;
        string? firstFailure = null;
        for (int index = 0; index < count; index++)
        {
            if (failures[index] is string failure)
            {
                values[index] = null;
                firstFailure ??= failure;
                failed++;
            }
        }

        return failed <= LargestFailedShare * count
            ? new ReplicateValues(values, failed, firstFailure)
            : throw new EstimationException(
                $"{failed} of {count} replicates could not be fitted, too many for the rest to give a fair variance. "
                + $"Simplify the models or choose a variance method without replicates. The first: {firstFailure}");
    }

    /// <summary>Runs one replicate, and returns why it failed, or null.</summary>
    private static string? Attempt(Replicate replicate, int index, Span<double> values)
    {
        try
        {
            replicate(index, values);
        }
        catch (EstimationException error)
        {
            return error.Message;
        }

        foreach (double value in values)
        {
            if (!double.IsFinite(value))
            {
                return "An arm has no weight left, so the estimate is not finite.";
            }
        }

        return null;
    }
}
