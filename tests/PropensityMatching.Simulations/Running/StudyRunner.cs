namespace PropensityMatching.Simulations;

/// <summary>Runs a study's scenarios in turn.</summary>
internal static class StudyRunner
{
    /// <summary>Saves after each scenario, so that a run cut short can be resumed.</summary>
    public static void Run(ISimulationStudy study, Options options, string path)
    {
        bool keepsSome = options.Resumes || options.Only.Length > 0;
        StudyResults stored = keepsSome ? StudyResults.Read(path) : new([]);
        var tallies = new List<Tally>();
        foreach (Scenario scenario in study.Scenarios())
        {
            bool IsDone(Method method) =>
                options.Resumes
                && stored.Find(scenario.Name, method.Name) is { } tally
                && tally.Samples == method.Samples
                && tally.FirstSeed == options.FirstSeed;

            Method[] missing = [.. Chosen(scenario, options).Where(method => !IsDone(method))];
            var fresh = new StudyResults(Simulate(study, scenario with { Methods = missing }, options));
            tallies.AddRange(scenario.Methods
                .Select(method => fresh.Find(scenario.Name, method.Name) ?? stored.Find(scenario.Name, method.Name))
                .OfType<Tally>());
            new StudyResults([.. tallies.UnionBy(stored.Tallies, tally => (tally.Scenario, tally.Method))]).Write(path);
        }

        // This drops stored results that the study no longer asks for.
        new StudyResults(tallies).Write(path);
    }

    /// <summary>Runs without storing.</summary>
    public static StudyResults Try(ISimulationStudy study, Options options) => new(
    [
        .. from scenario in study.Scenarios()
           from tally in Simulate(study, scenario with { Methods = [.. Chosen(scenario, options)] }, options)
           select tally,
    ]);

    private static IEnumerable<Method> Chosen(Scenario scenario, Options options) =>
        from method in scenario.Methods
        where $"{scenario.Name}, {method.Name}".Contains(options.Only, StringComparison.Ordinal)
        select method with { Samples = options.Samples ?? method.Samples };

    private static Tally[] Simulate(ISimulationStudy study, Scenario scenario, Options options)
    {
        if (scenario.Methods.Count == 0)
        {
            return [];
        }

        var run = new ScenarioRun(scenario, options.FirstSeed);
        string label = $"{study.Name}, {scenario.Name}";
        Tally[] tallies = ProgressBar.Show(label, run.FitCount, fitted => run.Run(options.Threads, fitted));
        double seconds = tallies.Sum(tally => tally.Seconds);
        Console.WriteLine($"{label}: {run.FitCount} fits in {seconds:F0} processor seconds");
        foreach (Tally tally in tallies.Where(tally => tally.Failures > 0))
        {
            Console.WriteLine($"  {tally.Method}: {tally.Failures} failed. {run.FailureOf(tally.Method)}");
        }

        return tallies;
    }
}
