namespace PropensityMatching;

/// <summary>
/// How a <see cref="TargetTrial"/> was emulated, period by period. It holds none of the data, is equal by value, and
/// goes to JSON and back.
/// </summary>
[TypeFormatterSource]
public sealed record TrialDiagnostics
{
    /// <summary>The trial in words.</summary>
    public TrialProtocol Protocol { get; init; } = new();

    /// <summary>The periods of follow-up that the effect reads.</summary>
    public int Horizon { get; init; }

    /// <summary>The persons who entered at least one trial.</summary>
    public int PersonCount { get; init; }

    /// <summary>The trials, one for each person and time zero. Each has a clone in both arms.</summary>
    public int TrialCount { get; init; }

    /// <summary>The clones of the first strategy.</summary>
    public TrialArm Treated { get; init; } = new();

    /// <summary>The clones of the second strategy.</summary>
    public TrialArm Control { get; init; } = new();

    /// <summary>A line for each strategy and period, as aligned text.</summary>
    public override string ToString() => Tabulate().ToText();

    /// <summary>A line for each strategy and period, as Markdown.</summary>
    public string ToMarkdown() => Tabulate().ToMarkdown();

    private PaperTable Tabulate()
    {
        var table = new PaperTable(
        [
            "Time", "At risk", "Adherence", "Events", "Mean weight", "Largest", "Effective size",
            "SMD before", "SMD after",
        ]);
        foreach (TrialArm arm in (TrialArm[])[Treated, Control])
        {
            table.Add(isIndented: false, [arm.Strategy]);
            foreach (TrialPeriod period in arm.Periods)
            {
                string Largest(Func<PeriodBalance, double> difference) =>
                    period.Balance.Count == 0
                        ? ""
                        : Phrases.Fixed(period.Balance.Max(one => Math.Abs(difference(one))), 3);

                table.Add(
                    isIndented: true,
                    [
                        Phrases.Count(period.Time),
                        Phrases.Count(period.AtRisk),
                        Phrases.Fixed(period.Adherence, 3),
                        Phrases.Count(period.Events),
                        Phrases.Number(period.MeanWeight),
                        Phrases.Number(period.LargestWeight),
                        Phrases.Fixed(period.EffectiveSize, 1),
                        Largest(one => one.DifferenceBefore),
                        Largest(one => one.DifferenceAfter),
                    ]);
            }
        }

        table.Note(
            $"{Phrases.Count(TrialCount, "trial", "trials")} of {Phrases.Count(PersonCount, "person", "persons")}. "
            + "SMD: the largest standardized difference between the clones that follow the strategy in a period and "
            + "all that reach it.");
        return table;
    }
}

/// <summary>The clones of one strategy.</summary>
public sealed record TrialArm
{
    /// <summary>The strategy in words.</summary>
    public string Strategy { get; init; } = "";

    /// <summary>Each period up to the horizon that any clone reaches.</summary>
    public IReadOnlyList<TrialPeriod> Periods { get; init => field = ValueList.Of(value); } =
        ValueList.Of<TrialPeriod>([]);
}
