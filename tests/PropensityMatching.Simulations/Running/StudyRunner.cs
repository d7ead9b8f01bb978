namespace PropensityMatching.Simulations;

/// <summary>Runs a study's scenarios in turn, and saves after each so that a run cut short can be resumed.</summary>
internal static class StudyRunner
{
    public static void Run(ISimulationStudy study, Options options, string path)
    {
        StudyResults stored = options.Resumes ? StudyResults.Read(path) : new([]);
        var tallies = new List<Tally>();
        foreach (Scenario scenario in study.Scenarios())
        {
            Method[] methods =
                [.. scenario.Methods.Select(method => method with { Samples = options.Samples ?? method.Samples })];
            Method[] missing =
                Array.FindAll(methods, method => stored.Find(scenario.Name, method.Name)?.Samples != method.Samples);
            var fresh = new StudyResults(
                missing.Length == 0 ? [] : Simulate(study, scenario with { Methods = missing }, options.Threads));
            tallies.AddRange(
                methods.Select(method => fresh.Find(scenario.Name, method.Name) ?? stored[scenario.Name, method.Name]));
            new StudyResults([.. tallies.UnionBy(stored.Tallies, tally => (tally.Scenario, tally.Method))]).Write(path);
        }

        // This drops stored results that the study no longer asks for.
        new StudyResults(tallies).Write(path);
    }

    private static Tally[] Simulate(ISimulationStudy study, Scenario scenario, int threads)
    {
        var run = new ScenarioRun(scenario);
        string label = $"{study.Name}, {scenario.Name}";
        Tally[] tallies = ProgressBar.Show(label, run.FitCount, fitted => run.Run(threads, fitted));
        double seconds = tallies.Sum(tally => tally.Seconds);
        Console.WriteLine($"{label}: {run.FitCount} fits in {seconds:F0} processor seconds");
        foreach (Tally tally in tallies.Where(tally => tally.Failures > 0))
        {
            Console.WriteLine($"  {tally.Method}: {tally.Failures} failed. {run.FailureOf(tally.Method)}");
        }

        return tallies;
    }
}
