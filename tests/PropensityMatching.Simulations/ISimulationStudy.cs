namespace PropensityMatching.Simulations;

/// <summary>A simulation study: what to run, and how its stored results read on its page.</summary>
internal interface ISimulationStudy
{
    /// <summary>Its name on the command line, and that of its results file and its page.</summary>
    string Name { get; }

    /// <summary>Whether it sets a paper's tables beside ours.</summary>
    bool RerunsPaper => false;

    /// <summary>Its scenarios. Each is run as it is yielded, so only one population need be held.</summary>
    IEnumerable<Scenario> Scenarios();

    /// <summary>Its page, made from stored results alone so that no rewording needs a new run.</summary>
    Section Report(StudyResults results);
}
