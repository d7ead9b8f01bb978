using PropensityMatching.Simulations;

// Every class that is a study is found here, so that adding one touches only its own folder.
ISimulationStudy[] studies =
[
    .. from type in typeof(ISimulationStudy).Assembly.GetTypes()
       where type.IsAssignableTo(typeof(ISimulationStudy)) && !type.IsAbstract
       let study = (ISimulationStudy)Activator.CreateInstance(type)!
       orderby study.Name
       select study,
];

if (Options.Parse(args, studies) is not Options options)
{
    Console.Error.WriteLine(Options.Usage(studies));
    return 2;
}

if (Repository.AroundCurrentDirectory() is not Repository repository)
{
    Console.Error.WriteLine("Run this from inside the repository, where the results and the pages are kept.");
    return 2;
}

var pages = new ValidationPages(repository);
foreach (ISimulationStudy study in options.Studies)
{
    if (options.IsTrial)
    {
        Console.WriteLine(CoverageTable.Of(StudyRunner.Try(study, options).Tallies, CoverageGoal.Usual));
        continue;
    }

    if (options.Simulates)
    {
        StudyRunner.Run(study, options, repository.ResultsOf(study));
    }

    Console.WriteLine($"Wrote {pages.WritePage(study)}");
}

if (options.WritesSummary)
{
    Console.WriteLine($"Wrote {pages.WriteSummary(studies)}");
}

return 0;
