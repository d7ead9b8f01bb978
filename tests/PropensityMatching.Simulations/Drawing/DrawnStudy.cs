namespace PropensityMatching.Simulations;

/// <summary>
/// A study on designs that are drawn at random. A subclass lists its fits, a line for each. Its command, its results
/// file and its page follow from its name.
/// </summary>
internal abstract class DrawnStudy : IStudy
{
    public abstract string Name { get; }

    /// <summary>The heading of its page.</summary>
    protected abstract string Title { get; }

    /// <summary>Markdown above the tables: what the fits are.</summary>
    protected abstract string Description { get; }

    protected virtual int Designs => 4000;

    protected abstract IEnumerable<DrawnFit> Fits { get; }

    public string Try(Options options) => SliceTables.Of(Simulate(options));

    public void Run(Options options, string path)
    {
        SliceTally[] fresh = Simulate(options);
        ILookup<string, SliceTally> tallies =
            Read(path).Where(old => !fresh.Any(tally => tally.Fit == old.Fit)).Concat(fresh).ToLookup(each => each.Fit);
        IEnumerable<string> lines = Fits.SelectMany(fit => tallies[fit.Name]).Select(tally => tally.ToLine());
        File.WriteAllText(path, string.Join('\n', [SliceTally.Header, .. lines, ""]));
    }

    public Section? Page(string path)
    {
        SliceTally[] tallies = Read(path);
        if (tallies.Length == 0)
        {
            return null;
        }

        string run = $"The fits took {tallies.Sum(tally => tally.Seconds) / 60:F1} processor minutes.";
        return new Section(Title, SliceTables.Summarize(tallies), Markdown.Paragraphs(
        [
            Description,
            SliceTables.Legend,
            SliceTables.Of(tallies),
            ValidationPages.DescribeRun(this, tallies.Select(tally => tally.FirstSeed), run),
        ]));
    }

    private static SliceTally[] Read(string path) =>
        File.Exists(path) ? [.. File.ReadLines(path).Skip(1).Select(SliceTally.Parse)] : [];

    private SliceTally[] Simulate(Options options)
    {
        int designs = options.Samples ?? Designs;
        DrawnFit[] chosen = [.. Fits.Where(fit => fit.Name.Contains(options.Only, StringComparison.Ordinal))];
        var run = new DrawnRun(chosen, options.FirstSeed, designs);
        SliceTally[] tallies = ProgressBar.Show(Name, designs, advance => run.Run(options.Threads, advance));
        Console.WriteLine($"{Name}: {designs} designs in {tallies.Sum(tally => tally.Seconds):F0} processor seconds");
        foreach ((string fit, string message) in run.Refusals)
        {
            Console.WriteLine($"  {fit} was refused, as {message}");
        }

        return tallies;
    }
}
