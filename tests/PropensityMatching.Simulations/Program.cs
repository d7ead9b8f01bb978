using PropensityMatching.Simulations;

// Every class that is a study is found here, so that adding one touches only its own folder.
IStudy[] studies =
[
    .. from type in typeof(IStudy).Assembly.GetTypes()
       where type.IsAssignableTo(typeof(IStudy)) && !type.IsAbstract
       let study = (IStudy)Activator.CreateInstance(type)!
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
foreach (IStudy study in options.Studies)
{
    if (options.IsTrial)
    {
        Console.WriteLine(study.Try(options));
        continue;
    }

    if (options.Simulates)
    {
        study.Run(options, repository.ResultsOf(study));
    }

    Console.WriteLine($"Wrote {pages.WritePage(study)}");
}

if (options.WritesSummary)
{
    Console.WriteLine($"Wrote {pages.WriteSummary(studies)}");
}

return 0;
