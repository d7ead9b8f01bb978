namespace PropensityMatching;

internal static class Causes
{
    /// <summary>The follow-up of the event, and then of competing events if there are any.</summary>
    public static EventTimes[] ByCause(this FollowUpData followUp) =>
        followUp.IsCompeting is bool[] competes
            ? [followUp.Grid, followUp.Grid with { IsEvent = competes }]
            : [followUp.Grid];
}
