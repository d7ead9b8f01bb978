namespace PropensityMatching.Simulations;

/// <summary>Writes a page for each study from its stored results, and their summary in docs/validation.md.</summary>
internal sealed class ValidationPages(Repository repository)
{
    private const string Command = "dotnet run -c Release --project tests/PropensityMatching.Simulations --";
    private const string SummaryStart = "<!-- Generated from here -->";
    private const string SummaryEnd = "<!-- to here. -->";

    /// <summary>Returns the path written.</summary>
    public string WritePage(IStudy study)
    {
        Section section = SectionOf(study);
        string path = repository.PageOf(study);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, $"""
            # {section.Title}

            {section.Summary} This page is generated, and is part of [Validation](../validation.md).

            {section.Body}

            """);
        return path;
    }

    /// <summary>Replaces the table between the two markers. The rest of that page is written by hand.</summary>
    public string WriteSummary(IStudy[] studies)
    {
        string table = Markdown.Table(
            ["Study", "Finding"],
            from study in studies
            let section = SectionOf(study)
            orderby study.RerunsPaper, study is not DrawnStudy
            select new[] { $"[{section.Title}](validation/{study.Name}.md)", section.Summary });
        string page = File.ReadAllText(repository.Summary);
        int start = page.IndexOf(SummaryStart, StringComparison.Ordinal) + SummaryStart.Length;
        int end = page.IndexOf(SummaryEnd, StringComparison.Ordinal);
        File.WriteAllText(repository.Summary, $"{page[..start]}\n\n{table}\n\n{page[end..]}");
        return repository.Summary;
    }

    /// <summary>The last section of a page: the commands that gave its results, and then a text.</summary>
    public static string DescribeRun(IStudy study, IEnumerable<int> firstSeeds, string text)
    {
        IEnumerable<string> commands =
            from seed in firstSeeds.Distinct()
            select seed == 0 ? $"{Command} {study.Name}" : $"{Command} {study.Name} --first-seed {seed}";
        return $"## The run\n\n```sh\n{string.Join('\n', commands)}\n```\n\n{text}";
    }

    public static string DescribeRun(IStudy study, IReadOnlyList<Tally> tallies)
    {
        string run = DescribeRun(
            study,
            tallies.Select(tally => tally.FirstSeed),
            $"{tallies.Sum(tally => tally.Samples):N0} estimates took "
            + $"{tallies.Sum(tally => tally.Seconds) / 60:F1} processor minutes.");
        int failures = tallies.Sum(tally => tally.Failures);
        if (failures == 0)
        {
            return $"{run} None failed.";
        }

        string table = Markdown.Table(
            ["Scenario", "Failed fits"],
            from tally in tallies
            where tally.Failures > 0
            group $"{tally.Method}: {tally.Failures} of {tally.Samples}" by tally.Scenario into scenario
            select new[] { scenario.Key, string.Join("; ", scenario) });
        return $"{run} The figures leave out the {failures:N0} that failed.\n\n{table}";
    }

    private Section SectionOf(IStudy study) =>
        study.Page(repository.ResultsOf(study))
        ?? new Section(study.Name, "Not run in full.", $"Finish it with `{study.Name} --resume`.");
}
