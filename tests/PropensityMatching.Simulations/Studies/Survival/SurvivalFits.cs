namespace PropensityMatching.Simulations;

/// <summary>The survival effects after one adjustment, each with the variance method that the library picks.</summary>
/// <param name="Name">The adjustment and the estimand.</param>
/// <param name="Adjust">Gives a study its adjustment.</param>
/// <param name="FollowUp">The outcome.</param>
/// <param name="Truth">The true effects for that estimand.</param>
internal sealed record SurvivalFits(string Name, Func<Study, Study> Adjust, FollowUp FollowUp, SurvivalTruth Truth)
{
    public const int Samples = 1000;
    public const double Horizon = 3;

    public Method[] Risks() => Method.Of(
        Samples,
        (study, data) => Adjust(study).Risk(FollowUp, Horizon).Fit(data),
        ($"{Name}; risk difference", Gap(arm => Truth.Risk(arm, Horizon)), result => result.Differences[0]),
        ($"{Name}; risk ratio", Ratio(arm => Truth.Risk(arm, Horizon)), result => result.Ratios[0]),
        ($"{Name}; control risk", Truth.Risk(0, Horizon), result => result.Control[0]));

    public Method[] Rates() => Method.Of(
        Samples,
        (study, data) => Adjust(study).Rate(FollowUp).Fit(data),
        ($"{Name}; rate difference", Gap(Truth.Rate), result => result.Difference),
        ($"{Name}; rate ratio", Ratio(Truth.Rate), result => result.Ratio));

    public Method[] Quantiles(string name, double probability) => Method.Of(
        Samples,
        (study, data) => Reached(Adjust(study).SurvivalTime(FollowUp, probability).Fit(data)),
        ($"{Name}; difference in {name}", Gap(arm => Truth.Quantile(arm, probability)), result => result.Difference),
        ($"{Name}; control {name}", Truth.Quantile(0, probability), result => result.Control));

    public Method[] TimeLost() => Method.Of(
        Samples,
        (study, data) => Adjust(study).RestrictedMean(FollowUp, Horizon).Fit(data),
        ($"{Name}; difference in time lost", Gap(arm => Truth.TimeLost(arm, Horizon)), result => result.Difference));

    public Method[] Hazards() => Hazards("log hazard ratio", Truth.LogCauseSpecificRatio(), estimator => estimator);

    public Method[] FineGray(bool byArm) => Hazards(
        byArm ? "log Fine–Gray ratio by arm" : "log Fine–Gray ratio",
        Truth.LogFineGrayRatio(),
        estimator => byArm ? estimator.WithFineGrayByArm() : estimator.WithFineGray());

    /// <summary>The band as a test, which rejects if the true curve leaves it anywhere.</summary>
    public Method Band() => new($"{Name}; control band", Samples, Method.TrueNull, (study, data) =>
    {
        IReadOnlyList<SurvivalPoint> band = Adjust(study).Rate(FollowUp).Fit(data).Curves.Control.Band;

        // A point's limits hold until the next point, and the true risk only rises meanwhile.
        bool Holds(SurvivalPoint point, SurvivalPoint next) =>
            Truth.Risk(0, point.Time) >= point.RiskLower && Truth.Risk(0, next.Time) <= point.RiskUpper;
        return Finding.OfTest(band.Zip(band.Skip(1), Holds).All(holds => holds) ? 1 : 0);
    });

    private static SurvivalTimeResult Reached(SurvivalTimeResult result) =>
        result.IsReached ? result : throw new EstimationException("The quantile is not reached.");

    private static double Gap(Func<int, double> ofArm) => ofArm(1) - ofArm(0);

    private static double Ratio(Func<int, double> ofArm) => ofArm(1) / ofArm(0);

    private Method[] Hazards(string name, double truth, Func<HazardRatioEstimator, HazardRatioEstimator> options) =>
        Method.Of(
            Samples,
            (study, data) => options(Adjust(study).HazardRatio(FollowUp)).Fit(data),
            ($"{Name}; {name}", truth, result => result.LogHazardRatio));
}
