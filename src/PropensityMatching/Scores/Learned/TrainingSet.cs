namespace PropensityMatching;

/// <summary>What an <see cref="ILearner"/> learns from. The arrays are copies, which it may keep or change.</summary>
public sealed class TrainingSet
{
    /// <summary>The names of the columns. A factor has a 0/1 column for each level.</summary>
    public required IReadOnlyList<string> ColumnNames { get; init; }

    /// <summary>For each row, its value in each column. None is missing.</summary>
    public required double[][] Rows { get; init; }

    /// <summary>Each row's treatment or outcome.</summary>
    public required double[] Response { get; init; }

    /// <summary>Each row's weight, above zero. They average 1, and differ only in a survey.</summary>
    public required double[] Weights { get; init; }

    /// <summary>Whether the response is coded 0 and 1, so that predictions must be probabilities.</summary>
    public bool IsBinary { get; init; }

    /// <summary>The study's seed, from which any random choice should be drawn.</summary>
    public int Seed { get; init; }
}
