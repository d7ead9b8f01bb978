namespace PropensityMatching;

/// <summary>What to do about a survey stratum with one cluster, whose variance cannot be estimated.</summary>
public enum SingleClusterPolicy
{
    /// <summary>Throw a <see cref="StudyDataException"/> that names the stratum.</summary>
    Refuse,

    /// <summary>The cluster was sampled with certainty, and adds no variance.</summary>
    Certainty,

    /// <summary>Measure the cluster against the overall mean, which is conservative.</summary>
    Center,

    /// <summary>Merge the stratum with the next in sorted order, or with the one before if it is the last.</summary>
    Collapse,
}
