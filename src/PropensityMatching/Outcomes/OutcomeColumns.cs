namespace PropensityMatching;

/// <summary>The columns that an effect reads, so that their missing values count before any score is fitted.</summary>
internal sealed record OutcomeColumns(string[] Names, Formula? Covariates = null)
{
    public static OutcomeColumns None { get; } = new([]);
}
