namespace PropensityMatching.Simulations;

/// <summary>A study's page.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Summary">Its finding in one line, which docs/validation.md repeats.</param>
/// <param name="Body">The Markdown below the heading. The command and the failed fits are added to it.</param>
internal sealed record Section(string Title, string Summary, string Body);
