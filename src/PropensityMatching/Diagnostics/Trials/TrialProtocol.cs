namespace PropensityMatching;

/// <summary>The parts of a trial's protocol, as sentences whose wording may change between releases.</summary>
public sealed record TrialProtocol
{
    /// <summary>Who may enter.</summary>
    public string Eligibility { get; init; } = "";

    /// <summary>What each arm requires.</summary>
    public string Strategies { get; init; } = "";

    /// <summary>When follow-up starts.</summary>
    public string TimeZero { get; init; } = "";

    /// <summary>The event, and any that competes with it.</summary>
    public string Outcome { get; init; } = "";

    /// <summary>When follow-up ends.</summary>
    public string FollowUp { get; init; } = "";

    /// <summary>The target population, the weights and the unit of the variance.</summary>
    public string Analysis { get; init; } = "";
}
