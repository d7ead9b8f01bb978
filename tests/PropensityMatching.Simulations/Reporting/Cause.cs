namespace PropensityMatching.Simulations;

/// <summary>A way in which a paper's run differs from ours, with a rerun that tests the claim.</summary>
/// <param name="Title">The cause in a few words.</param>
/// <param name="Evidence">What was found, and how.</param>
/// <param name="Rerun">What a figure comes to with that difference made, or null where it does not apply.</param>
internal sealed record Cause(string Title, string Evidence, Func<PublishedFigure, Measurement?> Rerun);
