namespace PropensityMatching;

/// <summary>The scale on which propensity scores are matched, and on which a caliper is measured.</summary>
public enum ScoreScale
{
    /// <summary>The probability of treatment.</summary>
    Probability,

    /// <summary>The log odds of treatment.</summary>
    Logit,
}
