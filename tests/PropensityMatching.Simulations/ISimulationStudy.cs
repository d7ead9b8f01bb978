namespace PropensityMatching.Simulations;

/// <summary>A simulation study: what to run, and how its stored results read on the page.</summary>
internal interface ISimulationStudy
{
    /// <summary>Its name on the command line, and that of its results file.</summary>
    string Name { get; }

    /// <summary>Its scenarios. They are run as they are yielded, so a large population can be made on the way.</summary>
    IEnumerable<Scenario> Scenarios();

    /// <summary>Its part of the page, made from stored results alone so that no rewording needs a new run.</summary>
    Section Report(StudyResults results);
}
