namespace PropensityMatching;

/// <summary>A censored outcome: its columns, its times, and their places among the event times.</summary>
internal sealed record FollowUpData(string TimeColumn, string StatusColumn, double[] Times, EventTimes Grid);
