namespace PropensityMatching;

// The values that a trial and its estimators are made from.
public sealed partial class TargetTrial : ISetting
{
    Options ISetting.Declare(StoredSetting stored)
    {
        TrialSettings own = Settings;
        return stored.Declare(this)
            .Given("Treatment", own.Treatment)
            .Given("Person", own.Person)
            .Given("Period", own.Period)
            .Text("TreatedValue", own.TreatedValue, (old, value) => old.WithTreatedValue(value))
            .Parts<Strategy>("Strategies", [own.Treated, own.Control], Strategy.Create, WithBoth)
            .Text("Propensity", own.Propensity?.Text, (old, formula) => old.WithPropensity(formula))
            .Option("Lost", own.Lost, WithLoss)
            .Option("Loss", own.Loss?.Text, WithLoss)
            .Text("CompetingEvents", own.Competing, (old, column) => old.WithCompetingEvents(column))
            .Text("Eligibility", own.Eligibility, (old, column) => old.WithEligibility(column))
            .Flag("SequentialTrials", own.IsSequential, old => old.WithSequentialTrials())
            .Choice<Estimand>("Estimand", own.Estimand, (old, estimand) => old.WithEstimand(estimand))
            .Number("Truncation", own.LargestWeight, (old, maximum) => old.WithTruncation(maximum))
            .Text("Clusters", own.Clusters, (old, column) => old.WithClusters(column))
            .Whole("Seed", own.Seed, (old, seed) => old.WithSeed(seed))
            .Whole("MaxThreads", own.MaxThreads, (old, threads) => old.WithMaxThreads(threads));
    }

    internal static TargetTrial Create(StoredSetting stored) =>
        Of(stored.Text("Treatment"), stored.Text("Person"), stored.Text("Period"));

    internal static ISetting CreateEstimator(StoredSetting stored)
    {
        TrialAdjustment emulation = stored.Part(nameof(TargetTrial), TrialAdjustment.Create);
        StudySettings study = emulation.Study;
        FollowUp followUp = stored.Part(nameof(FollowUp), FollowUp.Create);
        if (!followUp.Equals(emulation.FollowUp))
        {
            throw new ArgumentException($"The follow-up of this trial must be {emulation.FollowUp}.");
        }

        double[] UpToHorizon(double[] times) =>
            Require.Some(times).Max(time => Periods(time, nameof(times))) == emulation.Horizon
                ? times
                : throw new ArgumentException("The trial's horizon must be the effect's last time.");

        return stored.ByKind<ISetting>(new()
        {
            [nameof(Risk)] = () => new RiskEstimator(study, followUp, UpToHorizon(stored.Numbers("Times"))),
            [nameof(RestrictedMean)] =
                () => new RestrictedMeanEstimator(study, followUp, UpToHorizon([stored.Number("Tau")])[0]),
            [nameof(HazardRatio)] = () => new HazardRatioEstimator(study, followUp),
        });
    }

    private static TargetTrial WithLoss(TargetTrial trial, StoredSetting stored) =>
        trial.WithLoss(stored.Text("Lost"), stored.Text("Loss"));

    private static TargetTrial WithBoth(TargetTrial trial, Strategy[] strategies) =>
        strategies is [Strategy treated, Strategy control]
            ? trial.WithStrategies(treated, control)
            : throw new ArgumentException("A trial has two strategies.");
}
