namespace PropensityMatching.Simulations;

/// <summary>A way in which a paper's tables depart from its text, with a rerun that tests the claim.</summary>
/// <param name="Title">The cause in a few words.</param>
/// <param name="Evidence">What was found, and how.</param>
/// <param name="Rerun">What a figure comes to with the departure made, or null where it does not apply.</param>
internal sealed record Cause(string Title, string Evidence, Func<PublishedFigure, Measurement?> Rerun)
{
    /// <summary>Whether the rerun takes a number from the very figures that it is set against.</summary>
    public bool IsFitted { get; init; }
}
