namespace PropensityMatching;

/// <summary>What an <see cref="Imputation"/> states.</summary>
internal sealed record ImputationSettings(int Count)
{
    public int Iterations { get; init; } = 10;

    public int Donors { get; init; } = 5;

    public FollowUp? FollowUp { get; init; }

    public string? Groups { get; init; }

    public int Seed { get; init; } = 1;

    public int? MaxThreads { get; init; }
}
