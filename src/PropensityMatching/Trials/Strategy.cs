namespace PropensityMatching;

/// <summary>
/// What one arm of a <see cref="TargetTrial"/> requires of the treatment in each period from time zero on. A strategy
/// is immutable, and equal by value.
/// </summary>
public sealed record Strategy : ISetting
{
    private Strategy(StrategyKind kind) => Kind = kind;

    internal StrategyKind Kind { get; }

    /// <summary>The periods of grace of <see cref="StartWithin"/>.</summary>
    internal int Periods { get; private init; }

    /// <summary>The condition of <see cref="StartWhen"/>.</summary>
    internal string? Condition { get; private init; }

    internal Formula? ConditionAsFormula => Condition is null ? null : Formula.Parse($"I({Condition})");

    internal bool LeavesTimeZeroFree => Kind == StrategyKind.StartWithin && Periods > 1;

    /// <summary>The strategy in words, as the name of an arm.</summary>
    internal string Title => char.ToUpperInvariant(ToString()[0]) + ToString()[1..];

    /// <summary>Treatment in every period.</summary>
    public static Strategy Always() => new(StrategyKind.Always);

    /// <summary>Treatment in no period.</summary>
    public static Strategy Never() => new(StrategyKind.Never);

    /// <summary>Treatment at time zero, whatever follows: the analogue of intention to treat.</summary>
    public static Strategy Start() => new(StrategyKind.Start);

    /// <summary>No treatment at time zero, whatever follows: the analogue of intention to treat.</summary>
    public static Strategy DoNotStart() => new(StrategyKind.DoNotStart);

    /// <summary>
    /// Start within a grace period, and then stay on treatment. Until its last period, people start when they did in
    /// the data. Those who have not yet started do so in the last.
    /// </summary>
    /// <param name="periods">The length of the grace period, time zero included. 1 is <see cref="Always"/>.</param>
    public static Strategy StartWithin(int periods) =>
        new(StrategyKind.StartWithin) { Periods = Require.Between(periods, 1, 1_000_000) };

    /// <summary>No treatment until a condition first holds, and treatment in that period and every later one.</summary>
    /// <param name="condition">A logical expression in a period's columns, as in R: <c>"ldl > 4 | stroke"</c>.</param>
    /// <exception cref="ArgumentException">The condition cannot be parsed.</exception>
    public static Strategy StartWhen(string condition)
    {
        var strategy = new Strategy(StrategyKind.StartWhen) { Condition = Require.Column(condition).Trim() };
        return strategy.ConditionAsFormula is { Variables.Count: 1, Columns.Count: > 0 }
            ? strategy
            : throw new ArgumentException("Give one condition on the columns, such as \"ldl > 4\".", nameof(condition));
    }

    /// <summary>The strategy in words.</summary>
    public override string ToString() =>
        Kind switch
        {
            StrategyKind.Always => "always",
            StrategyKind.Never => "never",
            StrategyKind.Start => "start",
            StrategyKind.DoNotStart => "do not start",
            StrategyKind.StartWithin => $"start within {Phrases.Count(Periods, "period", "periods")}",
            _ => $"start when {Condition}",
        };

    Options ISetting.Declare(StoredSetting stored) =>
        stored.Declare(this, Kind.ToString())
            .Given(nameof(Periods), Kind == StrategyKind.StartWithin ? Periods : (int?)null)
            .Given(nameof(Condition), Condition);

    internal static Strategy Create(StoredSetting stored) =>
        stored.ByKind<Strategy>(new()
        {
            [nameof(Always)] = Always,
            [nameof(Never)] = Never,
            [nameof(Start)] = Start,
            [nameof(DoNotStart)] = DoNotStart,
            [nameof(StartWithin)] = () => StartWithin(stored.Whole(nameof(Periods))),
            [nameof(StartWhen)] = () => StartWhen(stored.Text(nameof(Condition))),
        });

    /// <summary>The strategy as a protocol states it.</summary>
    internal string Instruction(string treatment) =>
        Kind switch
        {
            StrategyKind.Always => $"take {treatment} in every period",
            StrategyKind.Never => $"take {treatment} in no period",
            StrategyKind.Start => $"take {treatment} at time zero, whatever follows",
            StrategyKind.DoNotStart => $"do not take {treatment} at time zero, whatever follows",
            StrategyKind.StartWithin =>
                $"start {treatment} within {Phrases.Count(Periods, "period", "periods")}, and stay on it",
            _ => $"start {treatment} when first {Condition} and not before, and stay on it",
        };
}

internal enum StrategyKind
{
    Always,
    Never,
    Start,
    DoNotStart,
    StartWithin,
    StartWhen,
}
