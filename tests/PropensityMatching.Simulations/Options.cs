namespace PropensityMatching.Simulations;

/// <summary>What the command line asks for.</summary>
internal sealed record Options(IReadOnlyList<ISimulationStudy> Studies)
{
    private const int FewestSamples = 10;

    /// <summary>The samples of every method, in place of its own count.</summary>
    public int? Samples { get; private init; }

    public int Threads { get; private init; } = Environment.ProcessorCount;

    public bool Resumes { get; private init; }

    public static string Usage(ISimulationStudy[] studies) => $"""
        Usage: <study> [--samples N] [--threads N] [--resume]

        Runs a study, replaces its stored results, and rebuilds docs/validation.md.

          <study>      {string.Join(", ", studies.Select(study => study.Name))}; all; or page, which runs none
          --samples N  samples for every method, at least {FewestSamples} (default: the study's own counts)
          --threads N  samples fitted at once, which changes no result (default: one for each core)
          --resume     keep the stored results that have the wanted number of samples
        """;

    /// <summary>Returns null for arguments that do not follow the usage.</summary>
    public static Options? Parse(string[] arguments, ISimulationStudy[] studies) => arguments switch
    {
        ["page"] => new Options([]),
        ["all", .. var flags] => new Options(studies).With(flags),
        [var name, .. var flags] when Array.Find(studies, study => study.Name == name) is { } study =>
            new Options([study]).With(flags),
        _ => null,
    };

    private Options? With(string[] flags) => flags switch
    {
        [] => this,
        ["--resume", .. var rest] => (this with { Resumes = true }).With(rest),
        ["--samples", var text, .. var rest] when int.TryParse(text, out int count) && count >= FewestSamples =>
            (this with { Samples = count }).With(rest),
        ["--threads", var text, .. var rest] when int.TryParse(text, out int count) && count > 0 =>
            (this with { Threads = count }).With(rest),
        _ => null,
    };
}
