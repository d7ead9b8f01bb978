using PropensityMatching.Simulations;

ISimulationStudy[] studies =
[
    new DefaultsStudy(), new OverlapStudy(),
    new HazardRatioStudy(), new RestrictedMeanStudy(), new DoubleScoreStudy(), new SurveyStudy(),
];

if (Options.Parse(args, studies) is not Options options)
{
    Console.Error.WriteLine(Options.Usage(studies));
    return 2;
}

if (Repository.AroundCurrentDirectory() is not Repository repository)
{
    Console.Error.WriteLine("Run this from inside the repository, where the results and the page are kept.");
    return 2;
}

foreach (ISimulationStudy study in options.Studies)
{
    StudyRunner.Run(study, options, repository.ResultsOf(study));
}

File.WriteAllText(repository.Page, ValidationPage.Write(studies, repository));
Console.WriteLine($"Wrote {repository.Page}");
return 0;
