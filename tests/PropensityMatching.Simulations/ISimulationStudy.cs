namespace PropensityMatching.Simulations;

/// <summary>A study of named designs, each sampled many times.</summary>
internal interface ISimulationStudy : IStudy
{
    /// <summary>Its scenarios. Each is run as it is yielded, so only one population need be held.</summary>
    IEnumerable<Scenario> Scenarios();

    /// <summary>Its findings, made from stored results alone so that no rewording needs a new run.</summary>
    Section Report(StudyResults results);

    string IStudy.Try(Options options) => CoverageTable.Of(StudyRunner.Try(this, options).Tallies, CoverageGoal.Usual);

    void IStudy.Run(Options options, string path) => StudyRunner.Run(this, options, path);

    Section? IStudy.Page(string path)
    {
        var results = StudyResults.Read(path);
        if (results.Tallies.Count == 0)
        {
            return null;
        }

        try
        {
            Section section = Report(results);
            string run = ValidationPages.DescribeRun(this, results.Tallies);
            return section with { Body = Markdown.Paragraphs([section.Body, run]) };
        }
        catch (KeyNotFoundException)
        {
            return null;
        }
    }
}
