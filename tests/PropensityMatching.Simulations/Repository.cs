namespace PropensityMatching.Simulations;

/// <summary>Where the results and the pages are kept.</summary>
internal sealed class Repository(string root)
{
    public string Summary => Path.Combine(root, "docs", "validation.md");

    public static Repository? AroundCurrentDirectory()
    {
        for (string? folder = Environment.CurrentDirectory; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(Path.Combine(folder, "PropensityMatching.sln")))
            {
                return new Repository(folder);
            }
        }

        return null;
    }

    public string PageOf(IStudy study) => Path.Combine(root, "docs", "validation", $"{study.Name}.md");

    public string ResultsOf(IStudy study) =>
        Path.Combine(root, "tests", "PropensityMatching.Simulations", "Results", $"{study.Name}.csv");
}
