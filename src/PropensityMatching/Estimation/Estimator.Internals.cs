namespace PropensityMatching;

// What the analyses that run an estimator many times need to know of it.
public abstract partial class Estimator<TSelf, TResult>
{
    internal StudySettings StudySettings => Study;

    internal OutcomeColumns OutcomeColumns => Outcome;

    internal bool UsesPercentiles => Settings.Variance is { UsesPercentiles: true };
}
