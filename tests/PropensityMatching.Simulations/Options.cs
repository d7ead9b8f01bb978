namespace PropensityMatching.Simulations;

/// <summary>What the command line asks for.</summary>
internal sealed record Options(IReadOnlyList<IStudy> Studies)
{
    private const int FewestSamples = 10;

    /// <summary>The samples of every method, in place of its own count.</summary>
    public int? Samples { get; private init; }

    public int FirstSeed { get; private init; }

    public int Threads { get; private init; } = Environment.ProcessorCount;

    /// <summary>Only methods whose "scenario, method" contains this text are run.</summary>
    public string Only { get; private init; } = "";

    public bool Resumes { get; private init; }

    public bool IsTrial { get; private init; }

    public bool Simulates { get; private init; } = true;

    public bool WritesSummary { get; private init; }

    public static string Usage(IStudy[] studies) => $"""
        Usage: <study> [options]   Runs a study, replaces its stored results, and rewrites its page.
               all [options]       The same for every study, and the summary in docs/validation.md.
               page [<study>]      Rewrites one page, or all and the summary, from the stored results.

        Studies: {string.Join(", ", studies.Select(study => study.Name))}

          --samples N     samples for every method, at least {FewestSamples} (default: the study's own counts)
          --first-seed N  the seed of the first sample; the others follow it (default: 0)
          --threads N     samples fitted at once, which changes no result (default: one for each core)
          --only TEXT     run only where "scenario, method" contains TEXT, and keep the other stored results
          --resume        keep the stored results that have the wanted samples and first seed
          --trial         print the results, and store nothing
        """;

    /// <summary>Returns null for arguments that do not follow the usage.</summary>
    public static Options? Parse(string[] arguments, IStudy[] studies)
    {
        Options? Named(string name) =>
            Array.Find(studies, study => study.Name == name) is { } study ? new Options([study]) : null;

        return arguments switch
        {
            ["page"] => new Options(studies) { Simulates = false, WritesSummary = true },
            ["page", var name] => Named(name) is { } options ? options with { Simulates = false } : null,
            ["all", .. var flags] => new Options(studies) { WritesSummary = true }.With(flags),
            [var name, .. var flags] => Named(name)?.With(flags),
            _ => null,
        };
    }

    private Options? With(string[] flags) => flags switch
    {
        [] => this,
        ["--resume", .. var rest] => (this with { Resumes = true }).With(rest),
        ["--trial", .. var rest] => (this with { IsTrial = true, WritesSummary = false }).With(rest),
        ["--only", var text, .. var rest] => (this with { Only = text }).With(rest),
        ["--samples", var text, .. var rest] when int.TryParse(text, out int count) && count >= FewestSamples =>
            (this with { Samples = count }).With(rest),
        ["--first-seed", var text, .. var rest] when int.TryParse(text, out int seed) && seed >= 0 =>
            (this with { FirstSeed = seed }).With(rest),
        ["--threads", var text, .. var rest] when int.TryParse(text, out int count) && count > 0 =>
            (this with { Threads = count }).With(rest),
        _ => null,
    };
}
