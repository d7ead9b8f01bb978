namespace PropensityMatching;

/// <summary>Runs a fit under a caller's token, which nothing that the fit makes may keep.</summary>
internal static class Cancellable
{
    /// <summary>
    /// The work gets a token that follows the caller's until it returns, and is never cancelled after. So models may
    /// hold it, and a result can still be read when the caller's token has expired.
    /// </summary>
    public static T Run<T>(Func<CancellationToken, T> work, CancellationToken callers)
    {
        if (!callers.CanBeCanceled)
        {
            return work(CancellationToken.None);
        }

        callers.ThrowIfCancellationRequested();
        using var own = new CancellationTokenSource();
        try
        {
            T result;
            using (callers.Register(own.Cancel))
            {
                result = work(own.Token);
            }

            own.Token.ThrowIfCancellationRequested();
            return result;
        }
        catch (OperationCanceledException) when (callers.IsCancellationRequested)
        {
            throw new OperationCanceledException(callers);
        }
    }
}
