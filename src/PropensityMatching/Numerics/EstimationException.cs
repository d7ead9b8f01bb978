namespace PropensityMatching;

/// <summary>
/// A fit that cannot be made from otherwise valid data: separation, an infinite coefficient, too many failed
/// replicates. The message names the cause.
/// </summary>
public sealed class EstimationException : Exception
{
    /// <summary>For a learner or a statistic of the caller's that cannot be fitted.</summary>
    public EstimationException(string message)
        : base(message)
    {
    }
}
