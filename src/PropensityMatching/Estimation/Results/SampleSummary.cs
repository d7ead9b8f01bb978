namespace PropensityMatching;

/// <summary>What an <see cref="AdjustedSample"/> reports, without its rows.</summary>
public sealed record SampleSummary
{
    /// <inheritdoc cref="AdjustedSample.Treatment"/>
    public string Treatment { get; init; } = "";

    /// <inheritdoc cref="AdjustedSample.Estimand"/>
    public Estimand Estimand { get; init; }

    /// <inheritdoc cref="AdjustedSample.RowCount"/>
    public int RowCount { get; init; }

    /// <inheritdoc cref="AdjustedSample.Treated"/>
    public ArmSummary Treated { get; init; } = new();

    /// <inheritdoc cref="AdjustedSample.Control"/>
    public ArmSummary Control { get; init; } = new();

    /// <inheritdoc cref="AdjustedSample.Warnings"/>
    public IReadOnlyList<StudyWarning> Warnings { get; init => field = ValueList.Of(value); } =
        ValueList.Of<StudyWarning>([]);

    /// <inheritdoc cref="AdjustedSample.Balance"/>
    public BalanceTable? Balance { get; init; }

    /// <inheritdoc cref="AdjustedSample.Matching"/>
    public MatchSummary? Matching { get; init; }

    /// <inheritdoc/>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    internal static SampleSummary Of(AdjustedSample sample) =>
        new()
        {
            Treatment = sample.Treatment,
            Estimand = sample.Estimand,
            RowCount = sample.RowCount,
            Treated = sample.Treated,
            Control = sample.Control,
            Warnings = sample.Warnings,
            Balance = sample.Balance,
            Matching = sample.Matching,
        };
}
