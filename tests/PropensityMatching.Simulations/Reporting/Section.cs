namespace PropensityMatching.Simulations;

/// <summary>A study's part of the page.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Summary">One line for the summary at the top.</param>
/// <param name="Body">The Markdown below the heading. The page adds the run time and the failed fits.</param>
internal sealed record Section(string Title, string Summary, string Body);
