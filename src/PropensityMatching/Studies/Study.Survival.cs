namespace PropensityMatching;

public sealed partial class Study
{
    /// <summary>The marginal hazard ratio, from a weighted Cox model on treatment alone.</summary>
    /// <param name="time">The column of follow-up times.</param>
    /// <param name="status">The column that is 1 for an event and 0 for censoring.</param>
    public HazardRatioEstimator HazardRatio(string time, string status) => HazardRatio(FollowUp.Of(time, status));

    /// <summary>
    /// The marginal hazard ratio, from a weighted Cox model on treatment alone. With competing events it is
    /// cause-specific, unless Fine and Gray's is asked for.
    /// </summary>
    public HazardRatioEstimator HazardRatio(FollowUp followUp) => new(_settings, Require.NotNull(followUp));

    /// <summary>The mean survival time up to a horizon in each arm, with their difference and ratio.</summary>
    /// <param name="time">The column of follow-up times.</param>
    /// <param name="status">The column that is 1 for an event and 0 for censoring.</param>
    /// <param name="tau">The horizon, above 0 and within the follow-up of both arms.</param>
    public RestrictedMeanEstimator RestrictedMean(string time, string status, double tau) =>
        RestrictedMean(FollowUp.Of(time, status), tau);

    /// <summary>
    /// The mean survival time up to a horizon in each arm, with their difference and ratio. With competing events it is
    /// the mean time lost to the event.
    /// </summary>
    /// <param name="followUp">The outcome.</param>
    /// <param name="tau">The horizon, above 0 and within the follow-up of both arms.</param>
    public RestrictedMeanEstimator RestrictedMean(FollowUp followUp, double tau) =>
        new(_settings, Require.NotNull(followUp), Horizon(tau, nameof(tau)));

    /// <summary>
    /// The risk of the event by stated times in each arm, with the difference, the ratio and the number needed to
    /// treat.
    /// </summary>
    /// <param name="followUp">The outcome.</param>
    /// <param name="times">One or more times, each above 0 and within the follow-up of both arms.</param>
    public RiskEstimator Risk(FollowUp followUp, params double[] times) =>
        new(_settings, Require.NotNull(followUp), [.. Require.Some(times).Select(at => Horizon(at, nameof(times)))]);

    /// <summary>The time by which a share of each arm has had the event, allowing for censoring.</summary>
    /// <param name="followUp">The outcome.</param>
    /// <param name="probability">The share, above 0 and below 1. The default gives the median.</param>
    public SurvivalTimeEstimator SurvivalTime(FollowUp followUp, double probability = 0.5) =>
        new(_settings, Require.NotNull(followUp), Require.Probability(probability));

    /// <summary>
    /// The events per unit of person-time in each arm, with their difference and ratio. Unless hazards are constant, a
    /// rate depends on how long its arm is followed.
    /// </summary>
    public RateEstimator Rate(FollowUp followUp) => new(_settings, Require.NotNull(followUp));

    private static double Horizon(double time, string name) =>
        Require.That(
            time > 0 && double.IsFinite(time), time, "above 0 and at most the last follow-up time of each arm", name);
}
