namespace PropensityMatching;

/// <summary>
/// Why a text column may have been meant as numbers. It becomes an error only when the column is used as numbers
/// or as a bare covariate, since a fault in an unused column should stop nobody.
/// </summary>
/// <param name="Problem">What is wrong, worded to follow the column's name.</param>
/// <param name="Remedy">What the user can do.</param>
/// <param name="IsAtFault">For each level, whether its rows are to be named.</param>
/// <param name="Reconsider">Decides the type afresh for some of the rows.</param>
internal sealed record TextDoubt(
    string Problem, string Remedy, bool[] IsAtFault, Func<CategoricalColumn, Column> Reconsider);
