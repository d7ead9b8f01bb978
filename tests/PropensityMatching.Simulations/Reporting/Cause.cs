namespace PropensityMatching.Simulations;

/// <summary>Why some marked cells differ from the paper.</summary>
/// <param name="Title">The cause in a few words.</param>
/// <param name="Evidence">What was found, and how.</param>
/// <param name="Covers">Whether it applies to a marked cell. A cell takes the first cause that does.</param>
internal sealed record Cause(string Title, string Evidence, Predicate<PublishedFigure> Covers)
{
    /// <summary>False for cells that belong together, but whose cause was not established.</summary>
    public bool IsEstablished { get; init; } = true;
}
