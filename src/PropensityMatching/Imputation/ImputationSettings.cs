namespace PropensityMatching;

/// <summary>What an <see cref="Imputation"/> states.</summary>
internal sealed record ImputationSettings(int Count)
{
    public int Iterations { get; init; } = 10;

    public int Donors { get; init; } = 5;

    public FollowUp? FollowUp { get; init; }

    public string? Groups { get; init; }

    /// <summary>In the order in which they were stated, so that each reads only the columns of earlier ones.</summary>
    public ColumnRule[] Rules { get; init; } = [];

    /// <summary>The predictors stated for single columns. A later statement replaces an earlier one.</summary>
    public (string Column, string[] Predictors)[] Predictors { get; init; } = [];

    public int? MaxPredictors { get; init; }

    /// <summary>The columns that <see cref="MaxPredictors"/> neither leaves out nor limits.</summary>
    public string[] AlwaysPredicting { get; init; } = [];

    public int Seed { get; init; } = 1;

    public int? MaxThreads { get; init; }
}
