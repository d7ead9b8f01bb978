namespace PropensityMatching;

/// <summary>
/// A fit that cannot be made from otherwise valid data: separation, an infinite coefficient, too many failed
/// replicates. The message names the cause.
/// </summary>
public sealed class EstimationException : Exception
{
    internal EstimationException(string message)
        : base(message)
    {
    }
}
