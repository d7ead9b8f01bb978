namespace PropensityMatching;

/// <summary>An <see cref="ArmsResult{TResult}"/> of any kind of result, under its labels.</summary>
internal sealed class SeveralArms
{
    public required Arm[] Arms { get; init; }

    /// <summary>The name of the arm that is the target population; null if none is.</summary>
    public required string? Target { get; init; }

    /// <summary>Each pair's result, labelled with the outcome and the two arms.</summary>
    public required Finding[] Pairs { get; init; }

    /// <summary>"A vs B", for each of them.</summary>
    public required string[] PairNames { get; init; }

    public required double OverallPValue { get; init; }

    public required IReadOnlyList<StudyWarning> Warnings { get; init; }

    public required Func<BalanceTable> Balance { get; init; }

    public required Func<BaselineOptions, BaselineTable> Baseline { get; init; }

    /// <summary>Gives the pairs' effects of one key, with limits that hold for all at once.</summary>
    public required Func<string, IReadOnlyList<Effect>> Simultaneous { get; init; }

    /// <summary>Each pair's main comparison.</summary>
    public Comparison[] Comparisons => Array.ConvertAll(Pairs, pair => Comparison.Of(pair)[0]);

    public static SeveralArms Of<TResult>(string outcome, ArmsResult<TResult> result)
        where TResult : class
    {
        ColumnLabels labels = Finding.Of(result.Results[0]).Labels;
        string NameOf(string value) => labels.Of(result.Treatment, value);
        string[] names = [.. result.Pairs.Select(pair => $"{NameOf(pair.First)} vs {NameOf(pair.Second)}")];
        Finding[] pairs = [.. names.Zip(result.Results, (name, fit) => Finding.Of($"{outcome}, {name}", fit))];

        // The reference is the control of the first pair, and each other arm the treated of its pair with that.
        return new SeveralArms
        {
            Arms =
            [
                .. result.Arms.Select((arm, index) =>
                    new Arm(NameOf(arm.Size.Value), arm, pairs[Math.Max(0, index - 1)], IsTreated: index > 0)),
            ],
            Target = result.TargetArm is string target ? NameOf(target) : null,
            Pairs = pairs,
            PairNames = names,
            OverallPValue = result.OverallPValue,
            Warnings = result.Warnings,
            Balance = () => result.Balance,
            Baseline = result.Baseline,
            Simultaneous = result.Simultaneous,
        };
    }

    /// <summary>The main comparisons, with limits and p-values that hold for all pairs at once.</summary>
    public Comparison[] AtOnce() =>
        [.. Comparisons.Zip(Simultaneous(Pairs[0].Effects[0].Key), (own, wider) => own with { Effect = wider })];

    /// <param name="Name">Its label.</param>
    /// <param name="Own">Its size, values and scores.</param>
    /// <param name="Pair">A result that it is part of.</param>
    /// <param name="IsTreated">Which part.</param>
    internal sealed record Arm(string Name, StudyArm Own, Finding Pair, bool IsTreated)
    {
        public ArmEvents Events => Pair.Events[IsTreated ? 0 : 1];

        public ArmEvents UsedEvents => Pair.UsedEvents[IsTreated ? 0 : 1];

        public CurveLine Curve => new(
            Name,
            [.. Pair.Fits.Cast<ISurvivalResult>().Select(fit => IsTreated ? fit.Curves.Treated : fit.Curves.Control)],
            Pair.Methods.ConfidenceLevel);
    }
}
