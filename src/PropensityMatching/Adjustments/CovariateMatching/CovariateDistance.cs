namespace PropensityMatching;

/// <summary>How the distance between two rows' covariates is measured.</summary>
public enum CovariateDistance
{
    /// <summary>Euclidean, after dividing each column by its standard deviation over all rows.</summary>
    Standardized,

    /// <summary>Euclidean, in the columns' own units.</summary>
    Euclidean,

    /// <summary>Mahalanobis, with the covariance over all rows.</summary>
    Mahalanobis,
}
