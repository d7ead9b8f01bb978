namespace PropensityMatching;

/// <summary>The unit in which the time between two dates is counted.</summary>
public enum TimeUnit
{
    /// <summary>Days.</summary>
    Days,

    /// <summary>Weeks of 7 days.</summary>
    Weeks,

    /// <summary>Months of 30.4375 days, a twelfth of a year.</summary>
    Months,

    /// <summary>Years of 365.25 days.</summary>
    Years,
}
