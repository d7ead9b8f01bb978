namespace PropensityMatching;

/// <summary>The part that the survey weight plays in the propensity model. It always weights the effect.</summary>
public enum SurveyWeightUse
{
    /// <summary>It weights the model (PS2 of Lee, Yang and Rui), which they found the most precise.</summary>
    Weight,

    /// <summary>The model ignores it (PS1).</summary>
    Ignore,

    /// <summary>It is one more covariate of an unweighted model (PS3).</summary>
    Covariate,
}
