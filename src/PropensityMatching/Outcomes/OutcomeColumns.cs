namespace PropensityMatching;

/// <summary>The columns that an effect reads, so that their missing values count before any score is fitted.</summary>
internal sealed record OutcomeColumns(string[] Names, Formula? Covariates = null)
{
    public static OutcomeColumns None { get; } = new([]);

    /// <summary>Columns that need values too, but may also be covariates, such as the age at entry.</summary>
    public string[] Others { get; init; } = [];

    /// <summary>The follow-up that these columns make, or null.</summary>
    public FollowUp? FollowUp { get; init; }

    /// <summary>
    /// The columns of a follow-up, with the covariates of a model of it or else those of its censoring.
    /// </summary>
    public static OutcomeColumns Of(FollowUp followUp, Formula? covariates = null) =>
        new([.. followUp.Responses.Intersect(followUp.Columns)], covariates ?? followUp.Censoring)
        {
            Others = [.. followUp.Columns.Except(followUp.Responses)],
            FollowUp = followUp,
        };
}
