namespace PropensityMatching.Simulations;

/// <summary>Puts docs/validation.md together from the stored results of every study.</summary>
internal static class ValidationPage
{
    private const string Command = "dotnet run -c Release --project tests/PropensityMatching.Simulations --";

    public static string Write(ISimulationStudy[] studies, Repository repository)
    {
        Section[] sections = Array.ConvertAll(
            studies, study => SectionOf(study, StudyResults.Read(repository.ResultsOf(study))));
        return $"""
            # Validation by simulation

            The library's estimators and variances, run through the public API on samples whose true effect is known.

            {Markdown.List(sections.Select(section => $"**{Markdown.LinkTo(section.Title)}.** {section.Summary}"))}

            This page is generated. Seeds are fixed, and the number of threads changes no result.

            ```sh
            {Command} all     # or one study; --samples N sets the count
            {Command} page    # rebuild the page from stored results
            ```

            ## How to read the tables

            Each cell has the published figure above ours, then ± the Monte Carlo error of their difference. A cell
            more than three errors apart is **marked**. Chance alone marks about 3 cells in 1,000.

            Our figures follow each paper's text, with the repairs that its section names. Below a marked one stand the
            letter of its cause and a *rerun*: the same figure with the change that the cause names.

            | Sign | The rerun |
            |-|-|
            | A | Agrees: it is within three errors of the paper, by its own error and by that of our figure |
            | A° | Agrees within a wider error, its own. This is weak evidence: it may be no nearer than our figure |
            | A≈ | Comes near: it does not agree, but closes two thirds of the gap |
            | A? | Falls short. The cell is listed after the causes. Chance alone leaves a few of these |

            The causes are our inferences, made without the authors' code. We found them by trying candidates against
            these same tables, so a rerun's agreement is no independent test. None of them changes the library.

            The error is √(s²/n + s²/N + r²/12), for our n fits, the paper's N samples, and the unit r of its last
            printed digit. One sample's spread s comes from our run, by the delta method for a variance or a ratio. For
            a coverage, s² is p(1 − p) at the pooled rate. Cells that share samples tend to be marked together.

            {Markdown.Paragraphs(sections.Select(section => $"## {section.Title}\n\n{section.Body}"))}

            """;
    }

    private static Section SectionOf(ISimulationStudy study, StudyResults results)
    {
        var unfinished = new Section(study.Name, "Not run in full.", $"Finish it with `{study.Name} --resume`.");
        if (results.Tallies.Count == 0)
        {
            return unfinished;
        }

        try
        {
            Section section = study.Report(results);
            return section with { Body = Markdown.Paragraphs([section.Body, DescribeRun(study, results)]) };
        }
        catch (KeyNotFoundException)
        {
            return unfinished;
        }
    }

    private static string DescribeRun(ISimulationStudy study, StudyResults results)
    {
        IReadOnlyList<Tally> tallies = results.Tallies;
        string run = $"Study `{study.Name}`: {tallies.Sum(tally => tally.Samples):N0} fits in "
            + $"{tallies.Sum(tally => tally.Seconds) / 60:F1} processor minutes.";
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
        return $"{run} The figures leave out the {failures:N0} that failed.\n\n{Markdown.Folded("Failed fits", table)}";
    }
}
