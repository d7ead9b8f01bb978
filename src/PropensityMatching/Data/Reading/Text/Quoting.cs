namespace PropensityMatching;

/// <summary>How a file quotes a column, which tells whether its writer held the cells as text.</summary>
internal enum Quoting
{
    None,

    /// <summary>Some cells, as when they hold the delimiter.</summary>
    Some,

    /// <summary>Every cell, in a file that quotes all its numbers.</summary>
    LikeTheRest,

    /// <summary>Every cell, in a file that leaves other numbers bare.</summary>
    AsText,
}
