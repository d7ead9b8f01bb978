namespace PropensityMatching;

/// <summary>What to do about missing values. Only the columns that the analysis uses count.</summary>
public enum MissingValues
{
    /// <summary>Throw a <see cref="StudyDataException"/> that names the column and the rows.</summary>
    Refuse,

    /// <summary>Drop the rows, and count them in a warning.</summary>
    DropRows,

    /// <summary>Give missing its own level in categorical covariates. Any other missing value is refused.</summary>
    OwnCategory,
}
