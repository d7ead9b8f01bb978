using Spectre.Console;

namespace PropensityMatching.Simulations;

/// <summary>A bar that clears itself when its work is done, and stays out of redirected output.</summary>
internal static class ProgressBar
{
    public static T Show<T>(string label, int steps, Func<Action, T> work) => Console.IsOutputRedirected
        ? work(() => { })
        : AnsiConsole.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask(Markup.Escape(label), maxValue: steps);
                return work(() => task.Increment(1));
            });
}
