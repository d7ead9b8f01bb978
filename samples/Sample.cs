using Spectre.Console;

namespace PropensityMatching.Samples;

/// <summary>What the samples share: where their files are, and a progress bar.</summary>
internal static class Sample
{
    public static string DataPath(string name) => Path.Combine(AppContext.BaseDirectory, "data", name);

    public static string OutputPath(string name) => Path.Combine(AppContext.BaseDirectory, name);

    /// <summary>Shows the progress of a fit's replicates, unless the output is redirected.</summary>
    public static T WithProgress<T>(string label, Func<IProgress<ReplicateProgress>?, T> fit) =>
        Console.IsOutputRedirected
            ? fit(null)
            : AnsiConsole.Progress().AutoClear(true).Start(context => fit(new Bar(context.AddTask(label))));

    private sealed class Bar(ProgressTask task) : IProgress<ReplicateProgress>
    {
        public void Report(ReplicateProgress value) => task.MaxValue(value.Total).Value(value.Completed);
    }
}
