namespace PropensityMatching.Simulations;

/// <summary>The shares of samples between which a 95% interval should cover.</summary>
internal sealed record CoverageGoal(double Lowest, double Highest)
{
    public static readonly CoverageGoal Usual = new(0.93, 0.975);

    /// <summary>A 5% test should keep 93.5% to 96.5% of true nulls.</summary>
    private static readonly CoverageGoal OfTests = new(0.935, 0.965);

    public bool IsMetBy(Tally tally) => (tally.IsTest ? OfTests : this).Holds(tally.Coverage);

    public string Summarize(IReadOnlyList<Tally> tallies)
    {
        Tally[] intervals = [.. tallies.Where(tally => !tally.IsTest && !double.IsNaN(tally.Coverage))];
        Tally[] tests = [.. tallies.Where(tally => tally.IsTest)];
        var sentences = new List<string>();
        if (intervals.Length > 0)
        {
            sentences.Add($"{intervals.Count(IsMetBy)} of {intervals.Length} intervals cover {this}.");
            sentences.Add($"The range is {Markdown.PercentRange(intervals.Select(tally => tally.Coverage))}.");
        }

        if (tests.Length > 0)
        {
            string rejected = Markdown.PercentRange(tests.Select(tally => 1 - tally.Coverage));
            sentences.Add($"Tests at the 5% level reject {rejected} of true nulls.");
        }

        return string.Join(' ', sentences);
    }

    public override string ToString() => $"{100 * Lowest:0.#}% to {100 * Highest:0.#}%";

    public bool Holds(double coverage) => Lowest <= coverage && coverage <= Highest;
}
